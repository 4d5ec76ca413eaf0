using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Unicode;
using Parquet;
using Parquet.Schema;

namespace Coterie.Formats.Parquet;

internal static class ParquetTable
{
    // The decoded columns of a row group are held whole.
    private const long MostCellsAtOnce = 1L << 25;

    // The library decodes a column into buffers of its own before it makes a string of each cell.
    private const int BytesPerCell = 48;
    private const int BytesPerStoredByte = 6;

    /// <summary>The names of the columns, then the rows. A column that the file's reader has no use for is left empty.</summary>
    public static IEnumerable<string[]> ReadRows(Stream source, InputFile file)
    {
        ParquetFooter.Check(source);
        ParquetReader reader = ParquetReader.CreateAsync(new GuardedStream(source)).GetAwaiter().GetResult();

        // The fields of structs come last, so that they do not change the numbers of the other columns.
        IEnumerable<DataField> plain = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !IsPandasIndex(field));
        IEnumerable<DataField> nested = file.ChooseColumns is null ? [] : reader.Schema.Fields.OfType<StructField>().SelectMany(FieldsOf);
        DataField[] columns = [.. plain, .. nested];
        StoredColumn[] stored = Array.ConvertAll(columns, Describe);
        long rows = reader.Metadata?.NumRows ?? 0;
        ColumnNeed[] needs = file.ChooseColumns?.Invoke(stored, rows) ?? Array.ConvertAll(columns, _ => ColumnNeed.Needed);
        DataField[] decoded = [.. columns.Where((_, column) => needs[column] != ColumnNeed.None)];
        file.HasUndecodedColumns = decoded.Length < columns.Length;
        double width = decoded.Length;
        if (reader.RowGroups.Any(group => group.RowCount * width > MostCellsAtOnce || SizeOf(group, decoded) > int.MaxValue))
        {
            throw file.Error(
                $"the columns to be read have more than {MostCellsAtOnce} cells or 2 GB in a row group, the most that can be read; " +
                "write smaller row groups",
                overLimit: true);
        }

        yield return Array.ConvertAll(stored, column => column.Title);
        for (int index = 0; index < reader.RowGroupCount && decoded.Length > 0; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            file.KeepBriefly((BytesPerCell * group.RowCount * decoded.Length) + (long)(BytesPerStoredByte * SizeOf(group, decoded)));
            Array?[] values = [.. columns.Select((field, column) => Decode(group, field, needs[column], file))];
            int filled = Array.FindLastIndex(values, column => column is not null) + 1;
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return [.. values.Take(filled).Select(column => Show(column?.GetValue(row)))];
            }
        }
    }

    private static bool IsPandasIndex(DataField field) => field.Name.StartsWith("__index_level_", StringComparison.Ordinal);

    private static IEnumerable<DataField> FieldsOf(Field field) => field switch
    {
        StructField record => record.Fields.SelectMany(FieldsOf),
        DataField { IsArray: false } data => [data],
        _ => [],
    };

    private static StoredColumn Describe(DataField field) => new(
        string.Join('.', field.Path.ToList()),
        IsNumeric: Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal,
        IsTime: field.ClrType == typeof(DateTime) || field.ClrType == typeof(DateOnly));

    private static double SizeOf(ParquetRowGroupReader group, DataField[] columns) =>
        columns.Sum(field => (double)(group.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0));

    /// <summary>Null if the column is to be left empty.</summary>
    private static Array? Decode(ParquetRowGroupReader group, DataField field, ColumnNeed need, InputFile file)
    {
        try
        {
            return need == ColumnNeed.None ? null : ReadColumnAsync(group, field).GetAwaiter().GetResult();
        }
        catch (Exception error) when (InputException.IsFromDecoder(error))
        {
            string title = SafeText.Quote(Describe(field).Title);
            if (need == ColumnNeed.Helpful)
            {
                file.HasUndecodedColumns = true;
                file.Note($"The column {title} cannot be decoded, and was taken for empty.");
                return null;
            }

            string cause = SafeText.Shorten(error.GetBaseException().Message.TrimEnd('.'), 100);
            throw file.Error($"its Parquet column {title} is damaged, or has an encoding or a value that is not read ({cause})");
        }
    }

    private static async Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            byte[]?[] bytes = new byte[group.RowCount][];
            await group.ReadAsync(field, bytes.AsMemory());
            return bytes;
        }

        MethodInfo read = typeof(ParquetTable).GetMethod(nameof(ReadValuesAsync), BindingFlags.NonPublic | BindingFlags.Static)!;
        return await (Task<Array>)read.MakeGenericMethod(field.ClrType).Invoke(null, [group, field])!;
    }

    private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.MaxDefinitionLevel > 0)
        {
            T?[] optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return optional;
        }

        T[] values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }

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
