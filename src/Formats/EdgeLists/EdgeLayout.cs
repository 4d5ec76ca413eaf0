using Coterie.Formats.EdgeRows;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Which columns of a table hold the edges, from the user's hints and the first rows. Guesses are noted.</summary>
internal sealed class EdgeLayout(InputFile file, ReadingHints hints, TableSample sample, EdgeTableStart start)
{
    // Without a header, the ends are the first two columns and the weight is the third.
    private const int PlainWidth = 3;

    private bool HasHeader => start.Header is not null;

    private string[] Titles => start.Header?.Cells ?? [];

    private int Width => HasHeader ? Titles.Length : start.Data.Max(row => row.Cells.Length);

    public static EdgeColumns Guess(InputFile file, ReadingHints hints)
    {
        TableSample sample = TableSample.Take(file, hints.Separator);
        return sample.Rows.Any(row => !row.IsPlainComment)
            ? new EdgeLayout(file, hints, sample, EdgeTableStart.Find(file, hints, sample)).Guess()
            : throw file.Error("it is empty but for comments or a header");
    }

    private EdgeColumns Guess()
    {
        int? time = Find(hints.TimeColumn, "--time-column");
        (int source, int target) = ChooseEnds(time, FindClockAfter(time) ?? FindEndOfSpan(time));

        // Between blanks an empty cell cannot be seen, so in a wide list a short row may have its cells in the wrong columns.
        bool needsAllCells = !HasHeader && sample.Separator == RowReader.Blanks && sample.Width > PlainWidth;
        EdgeColumns columns = new(Titles, source, target, Weight: null, time)
        {
            Width = Width,
            FewestCells = Math.Max(Math.Max(source, target) + 1, needsAllCells ? sample.Width : 0),
            MostCells = HasHeader ? Titles.Length : Math.Max(PlainWidth, sample.Width),
            Separator = sample.Separator,
            FirstLine = start.FirstLine,
        };
        if (!hints.NamesEnd)
        {
            new EdgeSense(file, Titles, start.Data, source, target).Check(sample.Width);
        }

        int? weight = hints.Unweighted
            ? null
            : Find(hints.WeightColumn, "--weight-column") ?? new WeightGuess(file, hints, sample, start, columns).Choose();
        columns = (columns with { Weight = weight }).Checked(file);
        bool hasUnused = sample.Width > PlainWidth + (time >= PlainWidth ? 1 : 0);
        if (!HasHeader && !hints.NamesEnd && hints.WeightColumn is null && hasUnused && target < PlainWidth - 1)
        {
            file.Note(
                $"Of the {sample.Width} columns, those after the third were not used{(time >= PlainWidth ? " but for the time" : "")}; " +
                "--source-column, --target-column and --weight-column choose others.");
        }

        return columns with { NamesAreNumbers = CheckNumbersAsNames(source, target) };
    }

    private bool CheckNumbersAsNames(int source, int target)
    {
        string[] names = [.. start.Data.SelectMany(row => new[] { row[source], row[target] })];
        bool areNumbers = names.Length > 0 && names.All(Numbers.IsNumeric);
        if (areNumbers && Array.Find(names, name => name.AsSpan().ContainsAny(".eE")) is { } real)
        {
            file.Note(
                $"Names are kept as they are written, so {SafeText.Quote(real)} " +
                "is not the same vertex as that number without its point or exponent.");
        }

        return areNumbers;
    }

    /// <summary>A date and its time of day may have a column each, as they always do between blanks.</summary>
    private int? FindClockAfter(int? time)
    {
        if (time is not { } date || !Column(date).AreDates || !Column(date + 1).AreClocks || Column(date).Values.Any(HasClock))
        {
            return null;
        }

        file.Note($"The times are whole days, without the times of day in {Describe(date + 1)}; for those, put both in one cell.");
        return date + 1;

        static bool HasClock(string cell) => cell.Contains(':');
    }

    /// <summary>If the time is a start, the column called end is no vertex either.</summary>
    private int? FindEndOfSpan(int? time) =>
        time + 1 < Titles.Length && ColumnNames.HaveOppositeRoles(Titles[time!.Value], Titles[time.Value + 1]) ? time + 1 : null;

    private SampleColumn Column(int column) => new(start.Data, column);

    private string Describe(int column) => EdgeColumns.Describe(Titles, column);

    /// <param name="otherTime">A column that belongs with that of the times.</param>
    private (int Source, int Target) ChooseEnds(int? time, int? otherTime)
    {
        (int Source, int Target)? named = ColumnNames.FindEnds(Titles, column => column != time && HoldsNoTimes(column));
        int? source = Find(hints.SourceColumn, "--source-column") ?? named?.Source;
        int? target = Find(hints.TargetColumn, "--target-column") ?? named?.Target;
        bool isGuessed = source is null || target is null;
        if (isGuessed)
        {
            int? weight = Find(hints.WeightColumn, "--weight-column") ?? ColumnNames.FindWeight(Titles);
            EdgeEnds guess = new(file, sample, start, Titles, isPlainList: hints.Format == "edges");
            int[] likeliest = guess.Rank(taken: [source, target, weight, time, otherTime]);
            target ??= likeliest[source is null ? 1 : 0];
            source ??= likeliest[0];
        }

        if (source == target)
        {
            throw file.Error($"{Describe(source!.Value)} cannot be both the source and the target");
        }

        bool passesOverColumns = !HasHeader && !hints.NamesEnd && target > 1;

        // In a table of interactions, a source after the target may be the database that a row comes from.
        bool isDoubtful = !hints.NamesEnd && source > target && target > 0 && Column(source!.Value).Overlap(Column(target.Value)) == 0;
        if ((isGuessed && Titles.Length > 2) || passesOverColumns || isDoubtful)
        {
            string reason = passesOverColumns && source > 0 && time != 0 ? ", as column 1 seems to hold times, ids or tags" : "";
            file.Note(
                $"Edges join {Describe(source!.Value)} and {Describe(target!.Value)}{reason}; " +
                "--source-column and --target-column choose others.");
        }

        return (source!.Value, target!.Value);
    }

    /// <summary>Start and end, or from and to, may also title the times between which an edge exists.</summary>
    private bool HoldsNoTimes(int column)
    {
        SampleColumn cells = Column(column);
        bool isStored = file.HasHeader && cells.Count == 0 && start.Data.Count > 0;
        bool mayBeTime = column >= 2 && ColumnNames.MayBeTime(Titles[column]);
        return !(mayBeTime && (isStored || cells.AreTimes || cells.AreYears));
    }

    private int? Find(string? wanted, string flag) => wanted is null ? null : EdgeColumns.Find(file, Titles, Width, wanted, flag);
}
