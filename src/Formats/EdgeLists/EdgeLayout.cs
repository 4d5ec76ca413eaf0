using System.Text;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Which columns of a table hold the edges, from the user's hints and the first rows. Guesses are noted.</summary>
internal sealed class EdgeLayout
{
    public const int NoColumn = int.MaxValue;

    // Without a header, the ends are the first two columns and the weight is the third.
    private const int ThirdColumn = 2;
    private const int PlainWidth = 3;
    private const int TitlesInMessage = 12;

    // Fewer weights than this may rise from row to row by chance.
    private const int FewestInOrder = 10;

    private readonly InputFile _file;
    private readonly ReadingHints _hints;
    private readonly TableSample _sample;
    private readonly EdgeTableStart _start;
    private readonly byte[] _sourceTitle;

    public EdgeLayout(InputFile file, ReadingHints hints, TableSample sample)
    {
        _file = file;
        _hints = hints;
        _sample = sample;
        _start = EdgeTableStart.Find(file, hints, sample);
        (Source, Target) = ChooseEnds();
        _sourceTitle = Encoding.UTF8.GetBytes(_start.Header?[Source] ?? "");
        if (!AreEndsGiven)
        {
            new EdgeSense(file, Titles, Data, Source, Target).Check(sample.Width);
        }

        Weight = hints.Unweighted ? NoColumn : ChooseWeight();
        MostCells = HasHeader ? Titles.Length : Math.Max(PlainWidth, sample.Width);

        // Between blanks an empty cell cannot be seen, so in a wide list a short row may have its cells in the wrong columns.
        bool needsAllCells = !HasHeader && sample.Separator == RowReader.Blanks && sample.Width > PlainWidth;
        FewestCells = Math.Max(Math.Max(Source, Target) + 1, needsAllCells ? sample.Width : 0);
        if (!HasHeader && !AreEndsGiven && hints.WeightColumn is null && sample.Width > PlainWidth && Target < ThirdColumn)
        {
            file.Note(
                $"Of the {sample.Width} columns, those after the third were not used; " +
                "--source-column, --target-column and --weight-column choose others.");
        }
    }

    /// <summary>The sampled rows that hold edges.</summary>
    public IReadOnlyList<SampleRow> Data => _start.Data;

    public bool HasHeader => _start.Header is not null;

    public long FirstLine => _start.FirstLine;

    public int Source { get; }

    public int Target { get; }

    public int Weight { get; }

    public int FewestCells { get; }

    public int MostCells { get; }

    /// <summary>Empty if the table has no header.</summary>
    public string[] Titles => _start.Header?.Cells ?? [];

    private bool AreEndsGiven => _hints.SourceColumn is not null || _hints.TargetColumn is not null;

    public string Describe(int column) =>
        _start.Header?[column] is { Length: > 0 } name ? $"the column {SafeText.Quote(name)}" : $"column {column + 1}";

    public bool RepeatsHeader(RowReader row) => HasHeader
        && (row.HasCommentMark ? row[Source].TrimStart("#% "u8) : row[Source]).SequenceEqual(_sourceTitle)
        && row.Text(Target) == _start.Header![Target]
        && !SampleColumn.IsInteger(row.Text(Target));

    public ColumnUse[] ListColumns() =>
    [
        .. from column in Enumerable.Range(0, HasHeader ? Titles.Length : Data.Max(row => row.Cells.Length))
           let role = column == Source ? "source" : column == Target ? "target" : column == Weight ? "weight" : null
           select new ColumnUse(_start.Header?[column], role),
    ];

    /// <summary>Whether the cell is neither a number nor NetworkX's edge data in braces.</summary>
    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !WeightCells.IsAmount(cell) && cell[0] != '{';

    private SampleColumn Column(int column) => new(Data, column);

    private (int Source, int Target) ChooseEnds()
    {
        (int Source, int Target)? named = ColumnNames.FindEnds(Titles, HoldsNoTimes);
        int? source = Find(_hints.SourceColumn, "--source-column") ?? named?.Source;
        int? target = Find(_hints.TargetColumn, "--target-column") ?? named?.Target;
        bool isGuessed = source is null || target is null;
        if (isGuessed)
        {
            int? weight = Find(_hints.WeightColumn, "--weight-column") ?? ColumnNames.FindWeight(Titles);
            EdgeEnds guess = new(_file, _sample, _start, Titles, isPlainList: _hints.Format == "edges");
            int[] likeliest = guess.Rank(taken: [source, target, weight]);
            target ??= likeliest[source is null ? 1 : 0];
            source ??= likeliest[0];
        }

        if (source == target)
        {
            throw _file.Error($"{Describe(source!.Value)} cannot be both the source and the target");
        }

        bool passesOverColumns = !HasHeader && !AreEndsGiven && target > 1;

        // In a table of interactions, a source after the target may be the database that a row comes from.
        bool isDoubtful = !AreEndsGiven && source > target && target > 0 && Column(source!.Value).Overlap(Column(target.Value)) == 0;
        if ((isGuessed && Titles.Length > 2) || passesOverColumns || isDoubtful)
        {
            string reason = passesOverColumns && source > 0 ? ", as column 1 seems to hold times, ids or tags" : "";
            _file.Note(
                $"Edges join {Describe(source!.Value)} and {Describe(target!.Value)}{reason}; " +
                "--source-column and --target-column choose others.");
        }

        return (source!.Value, target!.Value);
    }

    /// <summary>Start and end, or from and to, may also title the times between which an edge exists.</summary>
    private bool HoldsNoTimes(int column)
    {
        SampleColumn cells = Column(column);
        bool isStored = _file.HasHeader && cells.Count == 0 && Data.Count > 0;
        bool mayBeTime = column >= 2 && ColumnNames.MayBeTime(Titles[column]);
        return !(mayBeTime && (isStored || cells.AreTimes || cells.AreYears));
    }

    private int ChooseWeight()
    {
        if (Find(_hints.WeightColumn, "--weight-column") is { } chosen)
        {
            return IsEnd(chosen) ? throw _file.Error($"{Describe(chosen)} cannot be both a vertex and the weight") : chosen;
        }

        if (!HasHeader)
        {
            return ChooseUntitledWeight();
        }

        if (ColumnNames.FindWeight(Titles) is { } weight)
        {
            return weight;
        }

        if (ColumnNames.BySimilarTitle(Titles, "value") is { } value && CouldBeWeight(value))
        {
            return value;
        }

        int[] candidates = [.. Enumerable.Range(0, Titles.Length).Where(CouldBeWeight)];

        // A list whose header is only a comment has its weights where other lists have them.
        if (_start.HeaderIsRemark && candidates is [ThirdColumn])
        {
            return ThirdColumn;
        }

        if (candidates.Length > 0)
        {
            int likeliest = candidates.LastOrDefault(column => ColumnNames.MayBeWeight(Titles[column]), candidates[0]);
            _file.Note($"No column is called weight, so every edge weighs 1; --weight-column can choose {Describe(likeliest)} or another.");
        }

        return NoColumn;
    }

    private int ChooseUntitledWeight()
    {
        int column = AreEndsGiven || Target < ThirdColumn ? ThirdColumn : Target + 1;
        SampleColumn cells = Column(column);
        string choice = $"--weight-column {column + 1} takes them for weights";
        if (IsEnd(column) || (column > ThirdColumn && !cells.AreNumbers))
        {
            return NoColumn;
        }

        if (cells.AreTimes)
        {
            _file.Note($"Column {column + 1} holds times, so every edge weighs 1" + (cells.AreDates ? "." : $"; {choice}."));
            return NoColumn;
        }

        if (cells.Count >= FewestInOrder && cells.AreCounter && cells.Values.Overlaps(["0", "1"]) && !_sample.IsWhole)
        {
            _file.Note($"Column {column + 1} counts the rows, so every edge weighs 1; {choice}.");
            return NoColumn;
        }

        if (cells.AreYears || (cells.Count >= FewestInOrder && cells.AreRising && cells.Values.Count >= FewestInOrder))
        {
            _file.Note($"Column {column + 1} may hold times or ids; if so, give --unweighted.");
        }

        return !AreEndsGiven && Data.All(row => IsWord(row[column])) ? PassOverWords(cells) : column;
    }

    /// <summary>Words in the third column are the kinds of the edges, or else the columns are not what they seem.</summary>
    private int PassOverWords(SampleColumn words)
    {
        SampleColumn sources = Column(Source);
        SampleColumn targets = Column(Target);
        bool areVertices = words.Overlap(sources) > 0 || words.Overlap(targets) > 0;
        bool endsAreVertices = sources.Overlap(targets) > 0 || (sources.AreNumbers && targets.AreNumbers);
        if (areVertices || !(words.AreCategories || endsAreVertices))
        {
            throw _file.ErrorAt(
                Data[0].Line,
                $"its third field {SafeText.Quote(Data[0][ThirdColumn])} is no weight; " +
                "--source-column and --target-column say where the ends are, and --unweighted that there are no weights");
        }

        _file.Note($"Column 3 holds words such as {SafeText.Quote(Data[0][ThirdColumn])}, so every edge weighs 1.");
        return NoColumn;
    }

    private bool IsEnd(int column) => column == Source || column == Target;

    /// <summary>Whether the column has no other use, and numbers in at least half of its filled cells.</summary>
    private bool CouldBeWeight(int column)
    {
        if (IsEnd(column) || ColumnNames.IsIdOrTime(Titles[column]))
        {
            return false;
        }

        return 2 * Data.Count(row => WeightCells.IsAmount(row[column])) >= Math.Max(1, Column(column).Count);
    }

    /// <summary>A column that the user gave by its title, or by its number from 1.</summary>
    private int? Find(string? wanted, string flag)
    {
        if (wanted is null)
        {
            return null;
        }

        int width = HasHeader ? Titles.Length : Data.Max(row => row.Cells.Length);
        string columns = HasHeader ? string.Join(", ", Titles.Take(TitlesInMessage).Select(SafeText.Quote)) : $"numbered 1 to {width}";
        return ColumnNames.ByTitle(Titles, wanted)
            ?? ColumnNames.ByNumber(wanted, width)
            ?? throw _file.Error($"{flag} asks for {SafeText.Quote(wanted)}, but the columns are {columns}");
    }
}
