using Coterie.Contracts.Storage;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeRows;

/// <summary>Makes edges of the rows of any table, as the hints ask, and records in the file how it was read.</summary>
internal sealed class EdgeIntake
{
    private const int RowsShown = 10;
    private const int CellsShown = 256;
    private const int LongestCellShown = 200;

    private readonly InputFile _file;
    private readonly ReadingHints _hints;
    private readonly EdgeColumns _columns;
    private readonly IGraphSink _sink;
    private readonly SidePrefixes? _sides;
    private readonly RowJudge _judge;
    private readonly RowTally _tally;
    private readonly PlaceholderEnds _placeholders;
    private readonly long? _newest;
    private readonly long _tooOld = long.MinValue;
    private TwoKinds? _kinds;
    private bool _hasWeights;
    private long _edges;
    private long _unweightedEdges;
    private long _firstUnweightedLine;

    /// <param name="sides">Null unless the names of the two ends are kept apart.</param>
    /// <param name="allRows">Makes a pass over the rows, without comments and headers.</param>
    public EdgeIntake(
        InputFile file, ReadingHints hints, EdgeColumns columns, SidePrefixes? sides, Func<IEnumerable<TableRow>> allRows, IGraphSink sink)
    {
        _file = file;
        _hints = hints;
        _columns = columns;
        _sink = sink;
        _sides = sides;
        _judge = new(file, hints, columns, allRows);
        _tally = new(file, hints, _judge);
        _placeholders = new(file);
        _kinds = sides is null && hints.Continues is null ? TwoKinds.Suspect(file, columns) : null;
        file.Columns = columns.ListUses();
        file.FirstRows = hints.IsPreview ? [.. allRows().Take(RowsShown).Select(ShowCells)] : [];
        file.Sides = sides?.Names;
        if (hints.Window is { } window)
        {
            _newest = FindNewest(allRows());
            _tooOld = _newest - window.Ticks ?? long.MinValue;
        }
    }

    /// <summary>Whether a row of two names is now an edge with nothing to check, which <see cref="CountPlain"/> may report.</summary>
    /// <remarks>The first edge without a weight must come through <see cref="Take"/>, which records its line.</remarks>
    public bool AcceptsPlainEdges =>
        _unweightedEdges > 0 && _kinds is null && _sides is null && _hints.Where is null && _judge.Times is null;

    /// <param name="takeAll">Gives each row to <see cref="Take"/>.</param>
    /// <returns>Whether the table has weights.</returns>
    public bool Read(Action takeAll)
    {
        try
        {
            takeAll();
        }
        finally
        {
            // A preview stops the pass by an exception, and should still say what was left out so far.
            _tally.Note(_newest);
        }

        if (_edges == 0)
        {
            _tally.CheckEmpty();
        }

        _placeholders.Note();
        if (_hints.Continues is null)
        {
            string? source = _hasWeights ? EdgeColumns.Describe(_columns.Titles, _columns.Weight!.Value) : null;
            _file.NoteWeights(source, _unweightedEdges, _firstUnweightedLine);
        }
        else if (_hasWeights || (_columns.Weight is not null && _hints.Continues.HasWeights))
        {
            _file.NoteMissingWeights(_unweightedEdges, _firstUnweightedLine);
        }

        _file.Table = Settle();
        return _hasWeights;
    }

    public void Take(TableRow row)
    {
        RowVerdict verdict = _judge.Judge(row);
        _hasWeights |= verdict == RowVerdict.Edge && _judge.Weight is not null;
        if (verdict != RowVerdict.Edge || _judge.Time <= _tooOld)
        {
            _tally.Add(verdict == RowVerdict.Edge ? RowVerdict.TooOld : verdict, row);
            return;
        }

        int source = AddEnd(row, _columns.Source, isSource: true);
        int target = AddEnd(row, _columns.Target, isSource: false);
        if (_kinds is not null && !_kinds.Watch(source, target, row))
        {
            _kinds = null;
        }

        if (_judge.Weight is null)
        {
            _firstUnweightedLine = _unweightedEdges == 0 ? row.Line : _firstUnweightedLine;
            _unweightedEdges++;
        }

        _edges++;
        if (_judge.Times is null)
        {
            _sink.AddEdge(source, target, _judge.Weight ?? 1);
        }
        else
        {
            _sink.AddEdge(source, target, _judge.Weight ?? 1, _judge.Time);
        }
    }

    /// <summary>Counts edges without weights that the caller has given to the sink itself.</summary>
    public void CountPlain(long edges) => _unweightedEdges += edges;

    private static string[] ShowCells(TableRow row) =>
        Array.ConvertAll(row.ToArray(CellsShown), cell => cell.Length > LongestCellShown ? SafeText.Shorten(cell, LongestCellShown) : cell);

    private long? FindNewest(IEnumerable<TableRow> rows)
    {
        long? newest = null;
        foreach (TableRow row in rows)
        {
            RowVerdict verdict = _judge.Judge(row);
            if (verdict == RowVerdict.Edge)
            {
                newest = Math.Max(newest ?? 0, _judge.Time);
            }
            else if (verdict >= RowVerdict.WrongWidth && !_hints.SkipsBadRows)
            {
                // The refusal need not wait for the second pass.
                _tally.Add(verdict, row);
            }
        }

        return newest;
    }

    private int AddEnd(TableRow row, int column, bool isSource)
    {
        _placeholders.Check(row, column);
        ReadOnlySpan<byte> name = row.Name(column);
        return _sink.AddVertex(_sides is null ? name : _sides.Apply(name, isSource), _file, row.Line);
    }

    /// <summary>A table keeps its first columns, so that any later file without a header is read by them.</summary>
    private TableReading Settle()
    {
        TableReading table = _hints.Continues ?? new(_columns.Titles, _columns.Source, _columns.Target, _columns.Weight)
        {
            Time = _columns.Time,
            Prefixes = _sides?.Prefixes,
            Sides = _sides?.Names,
            Format = _file.Format,
            Separator = _file.IsTable ? 0 : _columns.Separator,
            FewestCells = _columns.FewestCells,
            MostCells = _columns.Titles.Length > 0 ? _columns.Titles.Length : _columns.MostCells,
            NamesAreNumbers = _columns.NamesAreNumbers,
        };
        return table with
        {
            HasWeights = table.HasWeights || _hasWeights,
            DateOrder = table.DateOrder ?? _judge.Times?.DateOrder,
            TimeUnit = table.TimeUnit ?? _judge.Times?.UnitName,
            DecimalComma = table.DecimalComma ?? (table.Separator == _columns.Separator ? _judge.CommaIsDecimal : null),
        };
    }
}
