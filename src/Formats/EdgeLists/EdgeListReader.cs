using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Reads an edge a row: plain lists (SNAP, KONECT, NCOL, NetworkX), CSV and TSV.</summary>
internal sealed class EdgeListReader
{
    private readonly InputFile _file;
    private readonly byte _separator;
    private readonly EdgeLayout _layout;
    private readonly WeightCells _weights;
    private readonly bool _namesAreNumbers;
    private readonly bool _twoMode;
    private bool _metMarkedName;
    private long _weighted;
    private (long Count, long FirstLine) _unweighted;

    /// <param name="twoMode">KONECT numbers the two sides of a two-mode graph separately, so each gets a prefix.</param>
    public EdgeListReader(InputFile file, ReadingHints hints, bool twoMode = false)
    {
        _twoMode = twoMode;
        TableSample sample = TableSample.Take(file, hints.Separator);
        _file = file;
        _separator = sample.Separator;
        _layout = sample.Rows.Count > 0 ? new(file, hints, sample) : throw Empty();
        _weights = new(file, _separator == ';' || _layout.Data.Any(row => WeightCells.HasPlainDecimalComma(row[_layout.Weight])));
        _namesAreNumbers = _layout.Data.All(row => Numbers.IsNumeric(row[_layout.Source]) && Numbers.IsNumeric(row[_layout.Target]));
        if (_namesAreNumbers && _layout.Data.SelectMany(row => new[] { row[_layout.Source], row[_layout.Target] }).FirstOrDefault(IsFloat) is { } name)
        {
            file.Note($"Names are kept as they are written, so {SafeText.Quote(name)} is not the same vertex as that number without its point or exponent.");
        }

        static bool IsFloat(string name) => name.AsSpan().ContainsAny(".eE");
    }

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        bool plainPairs = !_twoMode && _layout is { Source: 0, Target: 1, FewestCells: 2 }
            && Math.Min(_file.Limits.NameBytes, _file.Limits.LineBytes / 3) >= LineReader.LongestFastInteger;
        using RowReader row = new(_file, _separator);
        while (row.Next())
        {
            if (row.Line < _layout.FirstLine || (row.HasCommentMark && IsComment(row)))
            {
                continue;
            }

            if (_layout.RepeatsHeader(row))
            {
                _file.Note("The header comes again further down, as in files that were joined, and was skipped there.");
                continue;
            }

            int cells = row.CountFields();
            if (cells < _layout.FewestCells || cells > _layout.MostCells)
            {
                throw WrongWidth(row, cells);
            }

            int source = sink.AddVertex(_twoMode ? [(byte)'L', .. row[_layout.Source]] : row.Name(_layout.Source), _file, row.Line);
            int target = sink.AddVertex(_twoMode ? [(byte)'R', .. row[_layout.Target]] : row.Name(_layout.Target), _file, row.Line);
            sink.AddEdge(source, target, ReadWeight(row, cells));
            if (plainPairs && _unweighted.Count > 0)
            {
                _unweighted.Count += ReadIntegerPairs(row, sink);
            }
        }

        _file.NoteWeights(_weighted > 0 ? _layout.Describe(_layout.Weight) : null, _unweighted.Count, _unweighted.FirstLine);
        return _weighted + _unweighted.Count > 0 ? _weighted > 0 : throw Empty();
    }

    private static long ReadIntegerPairs(RowReader row, IGraphSink sink)
    {
        long count = 0;
        for (; row.TryTakeIntegerPair(out int source, out int target); count++)
        {
            sink.AddEdge(sink.AddVertex(source), sink.AddVertex(target), 1);
        }

        return count;
    }

    private InputException Empty() => _file.Error("it is empty but for comments or a header");

    /// <summary>A marked line is an edge only if it has the shape of one, as <c>#dotnet #orleans</c> does.</summary>
    private bool IsComment(RowReader row)
    {
        if (_namesAreNumbers || row[0] is [_] or [_, (byte)' ' or (byte)'#' or (byte)'%', ..]
            || row.Count < _layout.FewestCells || row.Count > _layout.MostCells
            || (ColumnNames.IsSource(row.Text(0)) && ColumnNames.IsTarget(row.Text(1)))
            || (_layout.Weight < row.Count && !Numbers.IsNumeric(row.Text(_layout.Weight))))
        {
            return true;
        }

        if (!_metMarkedName)
        {
            _metMarkedName = true;
            _file.Note($"{SafeText.Quote(row[0])} on line {row.Line} was taken for a name; a comment needs a space after its mark.");
        }

        return false;
    }

    private double ReadWeight(RowReader row, int cells)
    {
        ReadOnlySpan<byte> cell = _layout.Weight < cells ? row[_layout.Weight] : [];
        if (cell is [(byte)'{', ..])
        {
            cell = WeightCells.FromDictionary(string.Join(", ", row.ToArray()[_layout.Weight..]).Replace(":, ", ": ", StringComparison.Ordinal));
        }

        if (cell.IsEmpty)
        {
            _unweighted = (_unweighted.Count + 1, _unweighted.Count == 0 ? row.Line : _unweighted.FirstLine);
            return 1;
        }

        _weighted++;
        return _weights.Parse(cell, row.Line);
    }

    private InputException WrongWidth(RowReader row, int cells) => _file.ErrorAt(
        row.Line,
        cells == 1 ? $"it has only {SafeText.Quote(row[0])}, and an edge needs two vertices"
        : cells < _layout.FewestCells ? $"it has {cells} fields, and an edge of this file needs {_layout.FewestCells}"
        : $"it has {cells} fields, more than the {(_layout.HasHeader ? "header" : "other lines")}; a name with the separator in it needs quotes");
}
