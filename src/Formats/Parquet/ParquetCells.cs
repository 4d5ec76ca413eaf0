using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Parquet;

/// <summary>A decoded column of a row group. The usual types of numbers are written without making a string of each.</summary>
internal abstract class ParquetCells
{
    public static ParquetCells Empty { get; } = new TextCells(values: null);

    public static ParquetCells Of(Array values) =>
        AsNumbers<int>(values) ?? AsNumbers<long>(values) ?? AsNumbers<float>(values) ?? AsNumbers<double>(values) ?? new TextCells(values);

    public abstract void AddTo(TabbedText text, int row);

    /// <summary>The types are compared exactly, because the runtime lets an array of unsigned integers pass for one of signed.</summary>
    private static ParquetCells? AsNumbers<T>(Array values)
        where T : struct, IUtf8SpanFormattable => values.GetType() switch
        {
            var type when type == typeof(T[]) => new NumberCells<T>((T[])values),
            var type when type == typeof(T?[]) => new OptionalNumberCells<T>((T?[])values),
            _ => null,
        };

    private sealed class NumberCells<T>(T[] values) : ParquetCells
        where T : struct, IUtf8SpanFormattable
    {
        public override void AddTo(TabbedText text, int row) => text.AddNumber(values[row]);
    }

    private sealed class OptionalNumberCells<T>(T?[] values) : ParquetCells
        where T : struct, IUtf8SpanFormattable
    {
        public override void AddTo(TabbedText text, int row)
        {
            if (values[row] is { } number)
            {
                text.AddNumber(number);
            }
            else
            {
                text.AddText("");
            }
        }
    }

    private sealed class TextCells(Array? values) : ParquetCells
    {
        public override void AddTo(TabbedText text, int row) => text.AddText(Show(values?.GetValue(row)));

        private static string Show(object? cell) => cell switch
        {
            // Old writers store text as plain bytes. Other bytes, such as those of a hash, would not survive being taken for text.
            byte[] bytes when Utf8.IsValid(bytes) && !bytes.Any(IsControl) => Encoding.UTF8.GetString(bytes),
            byte[] bytes => Convert.ToHexStringLower(bytes),
            DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

        private static bool IsControl(byte value) => value is (< (byte)' ' and not (byte)'\t' and not (byte)'\n') or 0x7F;
    }
}
