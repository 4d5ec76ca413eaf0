using Coterie.Formats.Tables;
using Coterie.Formats.Times;

namespace Coterie.Formats.EdgeRows;

/// <summary>Counts the rows that give no edge, by cause. It refuses a bad row unless such rows are to be skipped.</summary>
internal sealed class RowTally(InputFile file, ReadingHints hints, RowJudge judge)
{
    private const int Verdicts = (int)RowVerdict.BadTime + 1;

    private readonly long[] _counts = new long[Verdicts];
    private readonly long[] _firstLines = new long[Verdicts];
    private string? _firstFault;

    private long Bad => _counts[(int)RowVerdict.WrongWidth..].Sum();

    private long FailingCondition => _counts[(int)RowVerdict.FailsCondition];

    public void Add(RowVerdict verdict, TableRow row)
    {
        if (verdict >= RowVerdict.WrongWidth && _firstFault is null)
        {
            string cause = judge.DescribeFault(verdict, row);
            string joint = cause.Contains("; ", StringComparison.Ordinal) ? ", and" : ";";
            _firstFault = hints.SkipsBadRows
                ? $"on line {row.Line} {cause}"
                : throw file.ErrorAt(row.Line, $"{cause}{joint} --bad-rows skip leaves out such rows");
        }

        if (_counts[(int)verdict] == 0)
        {
            _firstLines[(int)verdict] = row.Line;
        }

        _counts[(int)verdict]++;
    }

    /// <param name="newest">The time at which the window ends, if there is one.</param>
    public void Note(long? newest)
    {
        if (hints.Where is not null && FailingCondition > 0)
        {
            file.Note($"Left out {SafeText.Count(FailingCondition, "row that does", "rows that do")} not meet --where.");
        }

        if (_firstFault is not null)
        {
            IEnumerable<string> causes =
                from fault in Enumerable.Range(0, Verdicts).Skip((int)RowVerdict.WrongWidth)
                where _counts[fault] > 0
                select $"{_counts[fault]:N0} with {Describe((RowVerdict)fault)} (first on line {_firstLines[fault]})";
            file.Note($"Skipped {SafeText.Count(Bad, "bad row")}: {string.Join(", ", causes)}.");
        }

        if (newest is { } end && hints.Window is { } window)
        {
            file.Note(
                $"The window keeps the rows after {WrittenTimes.Show(end - window.Ticks)} and up to {WrittenTimes.Show(end)}, " +
                $"and leaves out {SafeText.Count(_counts[(int)RowVerdict.TooOld], "older row")}.");
        }
    }

    /// <summary>For a table that has given no edge.</summary>
    /// <exception cref="InputException">That is an error.</exception>
    public void CheckEmpty()
    {
        if (_firstFault is not null && (FailingCondition == 0 || !(hints.Continues is not null || hints.IsPreview)))
        {
            throw file.Error($"every row {(FailingCondition == 0 ? "" : "that meets --where ")}is bad; {_firstFault}");
        }

        if (hints.Continues is not null)
        {
            return;
        }

        if (FailingCondition == 0)
        {
            throw file.Error("it is empty but for comments or a header");
        }

        string cause = $"none of its {SafeText.Count(FailingCondition, "row")} meets --where {SafeText.Quote(hints.Where!)}";
        file.Note(hints.IsPreview ? $"An import of no more than this would be refused: {cause}." : throw file.Error(cause));
    }

    private static string Describe(RowVerdict fault) => fault switch
    {
        RowVerdict.WrongWidth => "too few or too many fields",
        RowVerdict.EmptyEnd => "an empty end",
        RowVerdict.BadWeight => "a bad weight",
        _ => "a bad time",
    };
}
