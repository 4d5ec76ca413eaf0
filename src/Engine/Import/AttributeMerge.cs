using Coterie.Contracts.Options;
using Coterie.Engine.Graphs;
using Coterie.Formats;
using Coterie.Formats.Attributes;

namespace Coterie.Engine.Import;

/// <summary>Puts the attributes that a graph has and those of a file into one list of columns. The file's win by name.</summary>
internal sealed class AttributeMerge
{
    private readonly AttributeReader? _old;
    private readonly AttributeTable _table;

    // The new place of each column, or −1 for one that is left out.
    private readonly int[] _placesOfOld;
    private readonly int[] _placesOfAdded;

    /// <param name="old">Null to keep none.</param>
    /// <param name="added">The columns of the table, which must be settled.</param>
    /// <param name="sides">Those of the graph that gets the attributes, if it is two-mode.</param>
    public AttributeMerge(AttributeReader? old, AttributeTable table, AttributeInfo[] added, string[]? sides)
    {
        _table = table;
        Sides = sides;
        HashSet<string> taken = new(sides is null ? [] : [AttributeManifest.Side.Name], StringComparer.OrdinalIgnoreCase);
        AttributeInfo[] fresh = Array.FindAll(added, column => taken.Add(column.Name));
        AttributeInfo[] before = old?.StoredColumns ?? [];
        Kept = Array.FindAll(before, column => taken.Add(column.Name));
        _old = Kept.Length > 0 ? old : null;
        Columns = [.. Kept, .. fresh, .. sides is null ? [] : new[] { AttributeManifest.Side }];
        _placesOfOld = Array.ConvertAll(before, column => Array.IndexOf(Kept, column));
        _placesOfAdded = Array.ConvertAll(added, column => Array.IndexOf(fresh, column) is >= 0 and int place ? Kept.Length + place : -1);
    }

    public AttributeInfo[] Columns { get; }

    /// <summary>The old columns that stay.</summary>
    public AttributeInfo[] Kept { get; }

    public string[]? Sides { get; }

    /// <summary>What the rows take at most.</summary>
    public long MostBytes => (2 * _table.Bytes) + (_old?.Bytes ?? 0);

    /// <summary>Refuses what is too much together, and notes a column of the file that is left out.</summary>
    /// <param name="remedy">How to do without the old attributes.</param>
    public void Check(InputFile file, EngineSettings settings, string remedy)
    {
        int stored = Columns.Length - (Sides is null ? 0 : 1);
        if (_old is not null && (_table.Bytes + _old.Bytes > settings.MaxAttributes || stored > AttributeTable.MostColumns))
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded,
                $"With those that the graph has, the attributes are more than {AttributeTable.MostColumns} or pass the limit " +
                $"--max-attributes of {Quantities.FormatBytes(settings.MaxAttributes)}; {remedy}.");
        }

        if (_placesOfAdded.Contains(-1))
        {
            file.Note($"Left out the file's attribute '{AttributeManifest.Side.Name}', since a two-mode graph has its own.");
        }
    }

    /// <summary>The values that a vertex keeps, by its old number. Its row must be loaded.</summary>
    public List<(int, object)> KeptOf(int number) => _old is null ? [] : Move(AttributeRow.Read(_old.RowOf(number)), _placesOfOld);

    /// <summary>The values that the file gives a vertex, by its new number.</summary>
    public List<(int, object)> AddedOf(int number) => Move(_table.ValuesOf(number), _placesOfAdded);

    private static List<(int, object)> Move(List<(int Attribute, object Value)> values, int[] places) =>
        [.. values.Where(value => places[value.Attribute] >= 0).Select(value => (places[value.Attribute], value.Value))];
}
