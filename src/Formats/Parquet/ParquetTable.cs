using System.Reflection;
using Coterie.Formats.Tables;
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
    public static IEnumerable<ReadOnlyMemory<byte>> ReadRows(Stream source, InputFile file)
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

        TabbedText text = new();
        text.AddRow(stored.Select(column => column.Title));
        for (int index = 0; index < reader.RowGroupCount && decoded.Length > 0; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            file.KeepBriefly((BytesPerCell * group.RowCount * decoded.Length) + (long)(BytesPerStoredByte * SizeOf(group, decoded)));
            ParquetCells?[] values = [.. columns.Select((field, column) => Decode(group, field, needs[column], file))];
            ParquetCells[] filled = [.. values.Take(Array.FindLastIndex(values, cells => cells is not null) + 1).Select(OrEmpty)];
            for (int row = 0, count = (int)group.RowCount; row < count; row++)
            {
                AddRow(text, filled, row);
                if (text.IsFull)
                {
                    yield return text.Take();
                }
            }
        }

        yield return text.Take();

        static ParquetCells OrEmpty(ParquetCells? cells) => cells ?? ParquetCells.Empty;
    }

    private static void AddRow(TabbedText text, ParquetCells[] columns, int row)
    {
        foreach (ParquetCells column in columns)
        {
            column.AddTo(text, row);
        }

        text.EndRow();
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
    private static ParquetCells? Decode(ParquetRowGroupReader group, DataField field, ColumnNeed need, InputFile file)
    {
        try
        {
            return need == ColumnNeed.None ? null : ParquetCells.Of(ReadColumnAsync(group, field).GetAwaiter().GetResult());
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
}
