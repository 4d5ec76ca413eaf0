using System.Text;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Which columns of a table hold the edges, from the user's hints and the first rows. Guesses are noted.</summary>
internal sealed class EdgeLayout
{
    public const int NoColumn = int.MaxValue;

    // Without a header, the ends are the first two columns and the weight is the third.
    private const int ThirdColumn = 2;
    private const int PlainWidth = 3;
    private const int TitlesInMessage = 12;

    private readonly InputFile _file;
    private readonly ReadingHints _hints;
    private readonly SampleRow? _header;
    private readonly byte[] _sourceTitle;

    public EdgeLayout(InputFile file, ReadingHints hints, TableSample sample)
    {
        _file = file;
        _hints = hints;
        (_header, Data, FirstLine) = EdgeTableStart.Find(file, hints, sample);
        (Source, Target) = ChooseEnds();
        _sourceTitle = Encoding.UTF8.GetBytes(_header?[Source] ?? "");
        Weight = hints.Unweighted ? NoColumn : ChooseWeight();
        MostCells = _header?.Cells.Length ?? Math.Max(PlainWidth, sample.Width);

        // Between blanks an empty cell cannot be seen, so in a wide list a short row may have its cells in the wrong columns.
        bool needsAllCells = _header is null && sample.Separator == RowReader.Blanks && sample.Width > PlainWidth;
        FewestCells = Math.Max(Math.Max(Source, Target) + 1, needsAllCells ? sample.Width : 0);
        if (_header is null && hints is { SourceColumn: null, TargetColumn: null, WeightColumn: null })
        {
            CheckIsEdgeList(sample.Width);
        }
    }

    /// <summary>The sampled rows that hold edges.</summary>
    public IReadOnlyList<SampleRow> Data { get; }

    public bool HasHeader => _header is not null;

    public long FirstLine { get; }

    public int Source { get; }

    public int Target { get; }

    public int Weight { get; }

    public int FewestCells { get; }

    public int MostCells { get; }

    private string[] Titles => _header?.Cells ?? [];

    public string Describe(int column) =>
        _header?[column] is { Length: > 0 } name ? $"the column {SafeText.Quote(name)}" : $"column {column + 1}";

    public bool RepeatsHeader(RowReader row) =>
        _header is not null && row[Source].SequenceEqual(_sourceTitle) && row.Text(Target) == _header[Target];

    private void CheckIsEdgeList(int width)
    {
        if (width > PlainWidth && Data.Count == width && IsNumericWithZeroDiagonal())
        {
            throw _file.Error(
                "it looks like an adjacency matrix; write an edge on each line, or give --source-column 1 if it is a list of edges");
        }

        if (_file.Extension == "adjlist" && _hints.Format is null)
        {
            throw _file.Error("it is named as an adjacency list; write an edge on each line, or give --input-format edges if it is one");
        }

        if (Weight == ThirdColumn && Data.All(row => !row.HasCommentMark && IsWord(row[ThirdColumn])))
        {
            throw _file.ErrorAt(
                Data[0].Line,
                $"its third field {SafeText.Quote(Data[0][ThirdColumn])} is no weight; " +
                "--source-column, --target-column and --header say where the edges are, or --unweighted takes the first two fields");
        }

        if (width > PlainWidth)
        {
            _file.Note(
                $"Of the {width} columns, those after the third were not used; " +
                "--source-column, --target-column and --weight-column choose others.");
        }
    }

    private bool IsNumericWithZeroDiagonal() =>
        Enumerable.Range(0, Data.Count).All(row => Data[row].Cells.All(Numbers.IsNumeric) && Data[row][row] is "0" or "0.0");

    /// <summary>Whether the cell is neither a number nor NetworkX's edge data in braces.</summary>
    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !Numbers.IsNumeric(cell) && cell[0] != '{';

    private (int Source, int Target) ChooseEnds()
    {
        int? source = Find(_hints.SourceColumn, "--source-column");
        int? target = Find(_hints.TargetColumn, "--target-column");
        if (ColumnNames.HasBothEnds(Titles))
        {
            source ??= Titled("source") ?? Array.FindIndex(Titles, ColumnNames.IsSource);
            target ??= Titled("target") ?? Array.FindIndex(Titles, ColumnNames.IsTarget);
        }

        bool guessed = source is null || target is null;
        int? weight = Find(_hints.WeightColumn, "--weight-column") ?? Titled("weight");
        source ??= FirstColumnExcept(target, weight);
        target ??= FirstColumnExcept(source, weight);
        if (source == target)
        {
            throw _file.Error($"{Describe(source.Value)} cannot be both the source and the target");
        }

        if (guessed && Titles.Length > 2)
        {
            _file.Note(
                $"Edges join {Describe(source.Value)} and {Describe(target.Value)}; --source-column and --target-column choose others.");
        }

        return (source.Value, target.Value);
    }

    private int FirstColumnExcept(int? otherEnd, int? weight)
    {
        int column = Titles.Length > 2 && ColumnNames.IsRowIndex(Titles[0]) ? 1 : 0;
        while (column == otherEnd || column == weight)
        {
            column++;
        }

        return column;
    }

    private int ChooseWeight()
    {
        if (Find(_hints.WeightColumn, "--weight-column") is { } chosen)
        {
            return IsEnd(chosen) ? throw _file.Error($"{Describe(chosen)} cannot be both a vertex and the weight") : chosen;
        }

        if (_header is null)
        {
            return IsEnd(ThirdColumn) ? NoColumn : ThirdColumn;
        }

        if ((Titled("weight") ?? Titled("weights")) is { } weight)
        {
            return weight;
        }

        if (Titled("value") is { } value && CouldBeWeight(value))
        {
            return value;
        }

        int candidate = Enumerable.Range(0, Titles.Length).FirstOrDefault(CouldBeWeight, NoColumn);
        if (candidate != NoColumn)
        {
            _file.Note($"No column is called weight, so every edge weighs 1; --weight-column can choose {Describe(candidate)} or another.");
        }

        return NoColumn;
    }

    private bool IsEnd(int column) => column == Source || column == Target;

    /// <summary>Whether the column has no other use, and numbers in at least half of its filled cells.</summary>
    private bool CouldBeWeight(int column)
    {
        int numbers = Data.Count(row => Numbers.IsNumeric(row[column]));
        int filled = Data.Count(row => row[column].Length > 0);
        return !IsEnd(column) && !ColumnNames.IsRowIndex(Titles[column]) && 2 * numbers >= Math.Max(1, filled);
    }

    private int? Titled(string title) => ColumnNames.BySimilarTitle(Titles, title);

    /// <summary>A column that the user gave by its title, or by its number from 1.</summary>
    private int? Find(string? wanted, string flag)
    {
        if (wanted is null)
        {
            return null;
        }

        int width = _header?.Cells.Length ?? Data.Max(row => row.Cells.Length);
        string columns = HasHeader ? string.Join(", ", Titles.Take(TitlesInMessage).Select(SafeText.Quote)) : $"numbered 1 to {width}";
        return ColumnNames.ByTitle(Titles, wanted)
            ?? ColumnNames.ByNumber(wanted, width)
            ?? throw _file.Error($"{flag} asks for {SafeText.Quote(wanted)}, but the columns are {columns}");
    }
}
