using System.Globalization;

namespace Coterie.Formats.Attributes;

/// <summary>The types that graph formats tell apart.</summary>
public enum FieldType
{
    Text,
    Integer,
    Real,
    Boolean,
    List,
}

/// <param name="Title">Its name in the file.</param>
/// <param name="Source">Its name in the graph. Null for the community.</param>
public sealed record WrittenField(int Place, string Title, FieldType Type, string? Source);

/// <summary>A graph file declares its attributes' types before any value, so all values pass through here first.</summary>
public sealed class AttributeSchema(IEnumerable<AttributeColumn> columns)
{
    // Readers take these for the vertex's own name.
    private static readonly string[] Reserved = ["id", "label", "name"];

    private readonly OrderedDictionary<string, SeenValues> _seen =
        new(columns.Select(column => KeyValuePair.Create(column.Name, new SeenValues(column))));

    public void Observe(IReadOnlyDictionary<string, object> values)
    {
        foreach ((string name, object value) in values)
        {
            _seen[name].Add(value);
        }
    }

    /// <param name="spell">Makes a name one that the format allows.</param>
    public WrittenField[] Fields(bool hasCommunities, Func<string, string> spell)
    {
        List<WrittenField> fields = hasCommunities ? [new(0, "community", FieldType.Integer, null)] : [];
        HashSet<string> taken = new([.. Reserved, .. fields.Select(field => field.Title)], StringComparer.OrdinalIgnoreCase);
        foreach ((string name, SeenValues seen) in _seen)
        {
            string title = spell(name);
            for (int use = 1; !taken.Add(title); use++)
            {
                title = use == 1 ? $"{spell(name)}_" : $"{spell(name)}_{use}";
            }

            fields.Add(new(fields.Count, title, seen.Type, name));
        }

        return [.. fields];
    }

    private sealed class SeenValues(AttributeColumn column)
    {
        // A reader that holds numbers as doubles would lose digits of a longer one.
        private const int LongestInteger = 15;

        private readonly ColumnProfile _profile = new(column.Name, null);
        private bool _areIntegers = true;
        private bool _areBooleans = true;

        /// <summary>Discrete values are written as integers only if they would be read back as discrete.</summary>
        public FieldType Type => column.Type switch
        {
            ColumnType.Terms => FieldType.List,
            ColumnType.Numeric => _areIntegers ? FieldType.Integer : FieldType.Real,
            _ when _areBooleans => FieldType.Boolean,
            _ => _areIntegers && _profile.AreCodes ? FieldType.Integer : FieldType.Text,
        };

        public void Add(object value)
        {
            _areBooleans = _areBooleans && value is string word && word.ToLowerInvariant() is "true" or "false";
            if (!_areIntegers)
            {
                return;
            }

            string text = AttributeValue.Show(value);
            _areIntegers = text.Length <= LongestInteger
                && long.TryParse(text, CultureInfo.InvariantCulture, out long number)
                && text == $"{number}";
            if (_areIntegers)
            {
                _profile.Add(text, CellKind.Untyped, line: 0);
            }
        }
    }
}
