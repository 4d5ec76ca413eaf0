using Coterie.Formats.Tables;
using Coterie.Formats.Text;
using Coterie.Formats.Times;

namespace Coterie.Formats.EdgeRows;

/// <summary>Says whether a row is an edge to be read, and finds its weight and its time.</summary>
internal sealed class RowJudge
{
    private readonly EdgeColumns _columns;
    private readonly int _weightColumn;
    private readonly WeightCells _weights;
    private readonly RowCondition? _condition;

    /// <param name="allRows">Makes another pass over the rows.</param>
    public RowJudge(InputFile file, ReadingHints hints, EdgeColumns columns, Func<IEnumerable<TableRow>> allRows)
    {
        _columns = columns;
        _weightColumn = columns.Weight ?? int.MaxValue;
        _weights = new(file, MarkOf(_weightColumn, "weight"));
        Times = columns.Time is { } time ? new(file, hints, time, allRows) : null;
        _condition = hints.Where is null ? null : new(file, hints, columns, Times, column => MarkOf(column, "number"));

        // A file with another separator comes from another program, whose numbers may be spelt otherwise.
        DecimalMark MarkOf(int column, string noun) => new(
            file,
            columns.Separator,
            noun,
            () => allRows().Select(row => row.Text(column)),
            hints.Continues?.Separator == columns.Separator ? hints.Continues.DecimalComma : null);
    }

    /// <summary>Null if the table is read without times.</summary>
    public TimeCells? Times { get; }

    /// <summary>That of the last edge. Null if it has none.</summary>
    public double? Weight { get; private set; }

    /// <summary>That of the last edge, in ticks.</summary>
    public long Time { get; private set; }

    /// <summary>Null if no number so far has had a mark.</summary>
    public bool? CommaIsDecimal => _weights.CommaIsDecimal ?? _condition?.CommaIsDecimal;

    public RowVerdict Judge(TableRow row)
    {
        // With a cell too many, or one missing between blanks, the others are in the wrong columns, and no condition can be trusted.
        int cells = row.CountFields();
        bool isShort = cells < _columns.FewestCells;
        if (cells > _columns.MostCells || (isShort && _columns.Separator == RowReader.Blanks))
        {
            return RowVerdict.WrongWidth;
        }

        if (_condition is not null && !_condition.Matches(row))
        {
            return _condition.LacksTime ? RowVerdict.BadTime : RowVerdict.FailsCondition;
        }

        if (isShort)
        {
            return RowVerdict.WrongWidth;
        }

        if (row[_columns.Source].IsEmpty || row[_columns.Target].IsEmpty)
        {
            return RowVerdict.EmptyEnd;
        }

        return !TryReadWeight(row, cells) ? RowVerdict.BadWeight : !TryReadTime(row) ? RowVerdict.BadTime : RowVerdict.Edge;
    }

    public string DescribeFault(RowVerdict fault, TableRow row) => fault switch
    {
        RowVerdict.WrongWidth => DescribeWrongWidth(row, row.CountFields()),
        RowVerdict.EmptyEnd => "a vertex has an empty name",
        RowVerdict.BadWeight => Numbers.DescribeBadWeight(WeightCell(row, row.CountFields())),
        _ => Times!.DescribeFault(row),
    };

    private ReadOnlySpan<byte> WeightCell(TableRow row, int cells)
    {
        ReadOnlySpan<byte> cell = _weightColumn < cells ? row[_weightColumn] : [];
        return cell is [(byte)'{', ..] ? EdgeData.WeightOf(row.ToArray()[_weightColumn..]) : cell;
    }

    private bool TryReadWeight(TableRow row, int cells)
    {
        ReadOnlySpan<byte> cell = WeightCell(row, cells);
        if (cell.IsEmpty)
        {
            Weight = null;
            return true;
        }

        bool isWeight = _weights.TryParse(cell, row.Line, out double weight);
        Weight = weight;
        return isWeight;
    }

    private bool TryReadTime(TableRow row)
    {
        long? time = Times is null ? 0 : Times.Parse(row);
        Time = time.GetValueOrDefault();
        return time is not null;
    }

    private string DescribeWrongWidth(TableRow row, int cells)
    {
        if (cells == 1)
        {
            return $"it has only {SafeText.Quote(row[0])}, and an edge needs two vertices";
        }

        string model = _columns.Titles.Length > 0 ? "header" : "other lines";
        return cells < _columns.FewestCells
            ? $"it has {cells} fields, and an edge of this file needs {_columns.FewestCells}"
            : $"it has {cells} fields, more than the {model}; a name with the separator in it needs quotes";
    }
}
