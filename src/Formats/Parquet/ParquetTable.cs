using System.Globalization;
using System.Reflection;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace Coterie.Formats.Parquet;

internal static class ParquetTable
{
    // A row group is read whole.
    private const long MostCellsAtOnce = 1L << 25;

    // The library decodes a column into buffers of its own before it makes a string of each cell.
    private const int BytesPerCell = 48;
    private const int BytesPerStoredByte = 6;

    /// <summary>The names of the plain columns, then the rows.</summary>
    public static IEnumerable<string[]> ReadRows(Stream source, InputFile file)
    {
        ParquetReader reader = ParquetReader.CreateAsync(source, leaveStreamOpen: true).GetAwaiter().GetResult();
        DataField[] columns = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !IsPandasIndex(field))];
        double width = reader.Schema.DataFields.Length;
        if (reader.RowGroups.Any(group => group.RowCount * width > MostCellsAtOnce || group.RowGroup.TotalByteSize > int.MaxValue))
        {
            throw file.Error(
                $"a row group has more than {MostCellsAtOnce} cells or 2 GB, the most that can be read; write smaller row groups",
                overLimit: true);
        }

        yield return Array.ConvertAll(columns, field => field.Name);
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            file.KeepBriefly((BytesPerCell * group.RowCount * columns.Length) + (BytesPerStoredByte * group.RowGroup.TotalByteSize));
            Array[] values = Array.ConvertAll(columns, field => ReadColumnAsync(group, field).GetAwaiter().GetResult());
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return Array.ConvertAll(values, column => Show(column.GetValue(row)));
            }
        }
    }

    private static bool IsPandasIndex(DataField field) => field.Name.StartsWith("__index_level_", StringComparison.Ordinal);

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
        if (field.IsNullable)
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
        byte[] bytes => Encoding.UTF8.GetString(bytes),
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
