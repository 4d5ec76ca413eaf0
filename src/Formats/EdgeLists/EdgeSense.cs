using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Asks whether two columns that were guessed to be the ends of edges make sense as that.</summary>
/// <param name="titles">Empty if the table has no header.</param>
internal sealed class EdgeSense(InputFile file, string[] titles, IReadOnlyList<SampleRow> rows, int source, int target)
{
    private const string Override = "--source-column and --target-column read it as edges all the same";

    private readonly SampleColumn _sources = new(rows, source);
    private readonly SampleColumn _targets = new(rows, target);

    /// <exception cref="InputException">The columns hold no edges.</exception>
    public void Check(int width)
    {
        if (ColumnNames.ListsVertices(titles, source, target) && _sources.AreDistinct && rows.Count > 1)
        {
            throw file.Error($"it lists vertices, not edges, so give it to --attributes beside the file of edges; {Override}");
        }

        bool hasOnlyFlags = _sources.Values.Union(_targets.Values).All(name => name is "0" or "1" or "0.0" or "1.0");
        if (width > 3 && rows.Count > 3 && hasOnlyFlags && !ColumnNames.HasBothEnds(titles))
        {
            throw file.Error($"its first columns hold only 0 and 1, as in a matrix, which --input-format matrix reads; {Override}");
        }

        if (HasStrayMarks())
        {
            string example = $"{SafeText.Quote(rows[0][source])} and {SafeText.Quote(rows[0][target])}";
            throw file.ErrorAt(rows[0].Line, $"brackets or other marks would be part of the names {example}, so remove them; {Override}");
        }
    }

    /// <summary>Whether all cells of one column have the same mark, as in <c>(1, 2)</c> or <c>1 2;</c>, and the other's do not.</summary>
    private bool HasStrayMarks()
    {
        char[] marks = ['(', ')', '[', ']', '{', '}', ';', ':', ','];
        bool opens = _sources.Count > 1 && _sources.Values.All(cell => cell[0] is '(' or '[' or '{' && !marks.Contains(cell[^1]));
        bool closes = _targets.Count > 1
            && _targets.Values.All(cell => marks.Contains(cell[^1]) && !cell.TrimEnd(marks).Any(marks.Contains));
        if (titles.Length > 0 || !(opens || closes) || _sources.Overlap(_targets) > 0)
        {
            return false;
        }

        SampleColumn bareSources = new(_sources.Values.Select(cell => cell.Trim(marks)));
        SampleColumn bareTargets = new(_targets.Values.Select(cell => cell.Trim(marks)));
        return (opens && closes) || bareSources.Overlap(bareTargets) > 0 || (bareSources.AreIntegers && bareTargets.AreIntegers);
    }
}
