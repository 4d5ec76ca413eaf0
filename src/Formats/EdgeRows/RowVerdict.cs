namespace Coterie.Formats.EdgeRows;

/// <summary>What becomes of one row of a table of edges. All from <see cref="WrongWidth"/> on are faults.</summary>
internal enum RowVerdict
{
    Edge,
    FailsCondition,
    TooOld,
    WrongWidth,
    EmptyEnd,
    BadWeight,
    BadTime,
}
