using System.Text;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Matrices;

/// <summary>Reads an adjacency matrix from a table. A first pass finds its size and labels, and so what its rows and columns are.</summary>
internal sealed class MatrixReader
{
    private readonly InputFile _file;
    private readonly bool _unweighted;
    private readonly byte _separator;
    private readonly MatrixFrame _frame;
    private readonly WeightCells _weights;
    private readonly List<(string Label, long Line)> _rows = [];
    private string[]? _columnLabels;
    private int _columns;
    private bool _hasNotedMissing;

    public MatrixReader(InputFile file, ReadingHints hints)
    {
        _file = file;
        _unweighted = hints.Unweighted;
        TableSample sample = TableSample.Take(file, hints.Separator);
        _separator = sample.Separator;
        _frame = MatrixFrame.Of(sample, hints.Header)
            ?? throw file.Error("none of its first rows is a row of numbers, as a matrix has");
        DecimalMark mark = new(file, _separator, "weight", () => ReadRows().SelectMany(row => row.ToArray().Skip(_frame.FirstValue)));
        _weights = new(file, mark);
    }

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        if (_frame.SkippedRows > 0)
        {
            _file.Note($"Skipped {SafeText.Count(_frame.SkippedRows, "title line")} above line {(_frame.Header ?? _frame.Rows[0]).Line}.");
        }

        ReadColumnLabels();
        MeasureRows();
        DropTotals();
        string[]? rowLabels = _frame.HasRowLabels ? [.. _rows.Select(row => row.Label)] : null;
        bool looksOneMode = _rows.Count == _columns && rowLabels is not null && _columnLabels is not null && LooksOneMode();
        MatrixLabels labels = MatrixLabels.Choose(rowLabels, _columnLabels, (_rows.Count, _columns), looksOneMode, _file);
        NoteRepeats(labels);
        int[] rows = [.. labels.Rows.Select((name, place) => sink.AddVertex(Encoding.UTF8.GetBytes(name), _file, _rows[place].Line))];
        long top = _frame.Header?.Line ?? _rows[0].Line;
        int[] columns = Array.ConvertAll(labels.Columns, name => sink.AddVertex(Encoding.UTF8.GetBytes(name), _file, top));
        return MatrixEdges.Add(take => ReadCells((row, column, value) => take(rows[row], columns[column], value)), sink, _file);
    }

    private IEnumerable<RowReader> ReadRows()
    {
        using RowReader row = new(_file, _separator);
        while (row.Next())
        {
            if (row.Line >= _frame.Rows[0].Line && !(row.HasCommentMark && MatrixCell.IsComment(row.ToArray(), hasMark: true)))
            {
                yield return row;
            }
        }
    }

    /// <summary>The sample may have only the start of a wide header.</summary>
    private void ReadColumnLabels()
    {
        using RowReader row = new(_file, _separator);
        while (_frame.Header is { } header && _columnLabels is null && row.Next())
        {
            if (row.Line == header.Line)
            {
                _columnLabels = [.. header.Cells.Concat(row.ToArray().Skip(header.Cells.Length)).Skip(_frame.FirstLabel)];
                Array.ForEach(_columnLabels, _file.Keep);
            }
        }
    }

    private void MeasureRows()
    {
        List<int> widths = [];
        bool hasGaps = false;
        foreach (RowReader row in ReadRows())
        {
            _rows.Add((_frame.HasRowLabels ? row.Text(_frame.LabelColumn) : "", row.Line));
            _file.Keep(_rows[^1].Label);
            widths.Add(Math.Max(0, row.CountFields() - _frame.FirstValue));
            for (int column = _frame.FirstValue; column < row.Count && !hasGaps; column++)
            {
                hasGaps = row[column].IsEmpty;
            }
        }

        // Empty cells at the end of a row cannot be seen. So a short row is a fault only in a matrix that is otherwise full.
        _columns = _columnLabels?.Length ?? widths.Max();
        bool manyAreShort = _separator != RowReader.Blanks && widths.Count(width => width < _columns) > 1;
        bool mayBeShort = manyAreShort || hasGaps || (widths[0] <= 1 && MatrixFrame.IsTriangle(widths));
        int odd = widths.FindIndex(width => width > _columns || (width < _columns && !mayBeShort));
        if (odd >= 0)
        {
            throw _file.ErrorAt(_rows[odd].Line, $"it has {SafeText.Count(widths[odd], "value")}, and the matrix has {_columns} columns");
        }

        _file.Keep(InputFile.SizeOf("") * _columns);
    }

    private void DropTotals()
    {
        if (_rows.Count > 1 && MatrixLabels.IsTotal(_rows[^1].Label))
        {
            _file.Note($"The last row, {SafeText.Quote(_rows[^1].Label)}, was taken for sums and skipped.");
            _rows.RemoveAt(_rows.Count - 1);
        }

        if (_columnLabels is [_, .., var last] && MatrixLabels.IsTotal(last))
        {
            _file.Note($"The last column, {SafeText.Quote(last)}, was taken for sums and skipped.");
            _columnLabels = _columnLabels[..^1];
            _columns--;
        }
    }

    /// <summary>Whether the cells are symmetric or the diagonal is empty, and it is unlikely that they are so by chance.</summary>
    private bool LooksOneMode()
    {
        const double Unlikely = 0.01;
        MirrorCheck mirrors = new();
        long filled = 0;
        ReadCells((row, column, value) =>
        {
            mirrors.Add(row, column, (float)value);
            filled++;
        });
        double density = filled / ((double)_columns * _columns);
        bool hasEmptyDiagonal = mirrors.Loops == 0 && (mirrors.IsBalanced || Math.Pow(1 - density, _columns) < Unlikely);
        return hasEmptyDiagonal || (mirrors.IsBalanced && mirrors.Edges > _columns && density < 1);
    }

    private void NoteRepeats(MatrixLabels labels)
    {
        HashSet<string> rows = [];
        HashSet<string> columns = [];
        if ((Array.Find(labels.Rows, name => !rows.Add(name)) ?? Array.Find(labels.Columns, name => !columns.Add(name))) is { } repeated)
        {
            _file.Note($"Several rows or columns have the label {SafeText.Quote(repeated)}, and were taken for one vertex.");
        }
    }

    private void ReadCells(MatrixCellHandler take)
    {
        foreach ((int place, RowReader row) in ReadRows().Take(_rows.Count).Index())
        {
            for (int column = 0; column < _columns && _frame.FirstValue + column < row.Count; column++)
            {
                double value = row[_frame.FirstValue + column] is [] or [(byte)'0'] ? 0 : ValueAt(row, _frame.FirstValue + column);
                if (value != 0)
                {
                    take(place, column, value);
                }
            }
        }
    }

    private double ValueAt(RowReader row, int column)
    {
        string cell = row.Text(column);
        if (MatrixCell.IsZero(cell))
        {
            if (!_hasNotedMissing && MatrixCell.IsBlank(cell))
            {
                _hasNotedMissing = true;
                _file.Note($"Cells such as {SafeText.Quote(cell)} on line {row.Line} were taken for no edge.");
            }

            return 0;
        }

        if (!MatrixCell.IsValue(cell))
        {
            throw _file.ErrorAt(row.Line, $"the matrix's cell {SafeText.Quote(cell)} is not a number");
        }

        return _unweighted || MatrixCell.IsTick(cell) ? 1 : _weights.Parse(row[column], row.Line);
    }
}
