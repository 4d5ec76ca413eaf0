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
    private readonly SidePrefixes? _sides;
    private readonly PlaceholderEnds _placeholders;
    private bool _hasNotedMarkedName;
    private long _weightedEdges;
    private long _unweightedEdges;
    private long _firstUnweightedLine;

    /// <param name="sides">For a graph whose two sides are numbered separately.</param>
    public EdgeListReader(InputFile file, ReadingHints hints, SidePrefixes? sides = null)
    {
        _file = file;
        _placeholders = new(file);
        TableSample sample = TableSample.Take(file, hints.Separator);
        _separator = sample.Separator;
        _layout = sample.Rows.Any(row => !row.IsPlainComment) ? new(file, hints, sample) : throw Empty();
        _sides = sides ?? SidePrefixes.OfIdSpaces(_layout, file);
        _weights = new(file, _separator, ReadWeightCells);
        file.Columns = _layout.ListColumns();
        file.Table = new(_layout.Titles, _layout.Source, _layout.Target, _layout.Weight == EdgeLayout.NoColumn ? null : _layout.Weight);
        string[] names = [.. _layout.Data.SelectMany(row => new[] { row[_layout.Source], row[_layout.Target] })];
        _namesAreNumbers = names.Length > 0 && names.All(Numbers.IsNumeric);
        if (_namesAreNumbers && Array.Find(names, name => name.AsSpan().ContainsAny(".eE")) is { } real)
        {
            file.Note(
                $"Names are kept as they are written, so {SafeText.Quote(real)} " +
                "is not the same vertex as that number without its point or exponent.");
        }
    }

    /// <summary>Whether a line of two short integers is an edge within all limits, which can be taken without splitting it.</summary>
    private bool AllowsIntegerPairs => _sides is null
        && _layout is { Source: 0, Target: 1, FewestCells: 2 }
        && Math.Min(_file.Limits.NameBytes, _file.Limits.LineBytes / 3) >= LineReader.LongestFastInteger;

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        bool allowsIntegerPairs = AllowsIntegerPairs;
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
                throw _file.ErrorAt(row.Line, DescribeWrongWidth(row, cells));
            }

            int source = AddEnd(row, _layout.Source, _sides?.Source, sink);
            int target = AddEnd(row, _layout.Target, _sides?.Target, sink);
            sink.AddEdge(source, target, ReadWeight(row, cells));

            // The first edge without a weight takes the slow path, which records its line.
            if (allowsIntegerPairs && _unweightedEdges > 0)
            {
                _unweightedEdges += ReadIntegerPairs(row, sink);
            }
        }

        if (_weightedEdges + _unweightedEdges == 0)
        {
            throw Empty();
        }

        _placeholders.Note();
        bool weighted = _weightedEdges > 0;
        _file.NoteWeights(weighted ? _layout.Describe(_layout.Weight) : null, _unweightedEdges, _firstUnweightedLine);
        return weighted;
    }

    private static long ReadIntegerPairs(RowReader row, IGraphSink sink)
    {
        long count = 0;
        while (row.TryTakeIntegerPair(out int source, out int target))
        {
            sink.AddEdge(sink.AddVertex(source), sink.AddVertex(target), 1);
            count++;
        }

        return count;
    }

    private int AddEnd(RowReader row, int column, byte[]? prefix, IGraphSink sink)
    {
        _placeholders.Check(row, column);
        ReadOnlySpan<byte> name = row.Name(column);
        return sink.AddVertex(prefix is null || name.IsEmpty ? name : [.. prefix, .. name], _file, row.Line);
    }

    private IEnumerable<string> ReadWeightCells()
    {
        using RowReader row = new(_file, _separator);
        while (row.Next())
        {
            yield return row.Line < _layout.FirstLine || row.HasCommentMark ? "" : row.Text(_layout.Weight);
        }
    }

    private InputException Empty() => _file.Error("it is empty but for comments or a header");

    /// <summary>A line with a comment mark is an edge only if it has the shape of one, as <c>#dotnet #orleans</c> does.</summary>
    private bool IsComment(RowReader row)
    {
        if (!HasShapeOfEdge(row))
        {
            return true;
        }

        if (!_hasNotedMarkedName)
        {
            _hasNotedMarkedName = true;
            _file.Note($"{SafeText.Quote(row[0])} on line {row.Line} was taken for a name; a comment needs a space after its mark.");
        }

        return false;
    }

    private bool HasShapeOfEdge(RowReader row)
    {
        bool markStandsAlone = row[0] is [_] or [_, (byte)' ' or (byte)'#' or (byte)'%', ..];
        if (_namesAreNumbers || markStandsAlone || row.Count < _layout.FewestCells || row.Count > _layout.MostCells)
        {
            return false;
        }

        bool isHeader = _layout.RepeatsHeader(row) || (ColumnNames.IsSource(row.Text(0)) && ColumnNames.IsTarget(row.Text(1)));
        bool hasWordAsWeight = _layout.Weight < row.Count && !WeightCells.IsAmount(row.Text(_layout.Weight));
        return !isHeader && !hasWordAsWeight;
    }

    private double ReadWeight(RowReader row, int cells)
    {
        ReadOnlySpan<byte> cell = _layout.Weight < cells ? row[_layout.Weight] : [];
        if (cell is [(byte)'{', ..])
        {
            cell = EdgeData.WeightOf(row.ToArray()[_layout.Weight..]);
        }

        if (!cell.IsEmpty)
        {
            _weightedEdges++;
            return _weights.Parse(cell, row.Line);
        }

        if (_unweightedEdges == 0)
        {
            _firstUnweightedLine = row.Line;
        }

        _unweightedEdges++;
        return 1;
    }

    private string DescribeWrongWidth(RowReader row, int cells)
    {
        if (cells == 1)
        {
            return $"it has only {SafeText.Quote(row[0])}, and an edge needs two vertices";
        }

        string model = _layout.HasHeader ? "header" : "other lines";
        return cells < _layout.FewestCells
            ? $"it has {cells} fields, and an edge of this file needs {_layout.FewestCells}"
            : $"it has {cells} fields, more than the {model}; a name with the separator in it needs quotes";
    }
}
