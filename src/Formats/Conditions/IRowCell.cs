namespace Coterie.Formats.Conditions;

/// <summary>A cell that stays in its file's buffer, and is parsed only if a comparison asks. One object serves a whole column.</summary>
internal interface IRowCell
{
    /// <summary>In UTF-8.</summary>
    ReadOnlySpan<byte> Text { get; }

    /// <summary>Null if it is no number.</summary>
    double? ReadNumber();

    /// <summary>In ticks. Null if it is no time.</summary>
    long? ReadTime();
}
