namespace Coterie.Formats.Attributes;

/// <summary>What the user said about attributes.</summary>
public sealed class AttributeHints
{
    private const string Others = "*";

    // Null for an attribute that is to be skipped.
    private readonly Dictionary<string, ColumnType?> _types = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="types">Such as <c>age=numeric,*=skip</c>.</param>
    /// <exception cref="InputException">It is not of that form.</exception>
    public AttributeHints(string? types = null, string? termSeparator = null)
    {
        TermSeparator = termSeparator switch
        {
            "" => null,
            "comma" => ",",
            "semicolon" => ";",
            "bar" => "|",
            "space" => " ",
            "tab" => "\t",
            _ => termSeparator,
        };

        // A name may have commas of its own, so parts are joined until one has an equals sign.
        string pending = "";
        foreach (string part in types?.Split(',') ?? [])
        {
            pending += part;
            int equals = pending.LastIndexOf('=');
            if (equals < 0)
            {
                pending += ",";
                continue;
            }

            _types[pending[..equals].Trim()] = Parse(pending[(equals + 1)..].Trim());
            pending = "";
        }

        string rest = pending.Trim(',', ' ');
        if (rest.Length > 0)
        {
            throw Refuse(rest);
        }
    }

    public string? TermSeparator { get; }

    public IEnumerable<string> Named => _types.Keys.Where(name => name != Others);

    public bool Skips(string name) =>
        (_types.TryGetValue(name, out ColumnType? type) || _types.TryGetValue(Others, out type)) && type is null;

    public ColumnType? TypeOf(string name) => _types.GetValueOrDefault(name) ?? _types.GetValueOrDefault(Others);

    private static ColumnType? Parse(string type) => type.ToLowerInvariant() switch
    {
        "discrete" => ColumnType.Discrete,
        "numeric" => ColumnType.Numeric,
        "terms" => ColumnType.Terms,
        "skip" => null,
        _ => throw Refuse(type),
    };

    private static InputException Refuse(string part) => new(
        "--attribute-types takes NAME=TYPE with commas between, where TYPE is discrete, numeric, terms or skip; " +
        $"not {SafeText.Quote(part)}.");
}
