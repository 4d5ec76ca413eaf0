using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;
using Parquet.Serialization;

namespace Coterie.Formats.Parquet;

internal static class ParquetTable
{
    // A row group is read whole.
    private const long MostCellsAtOnce = 1L << 25;

    /// <summary>The names of the plain columns, then the rows.</summary>
    public static IEnumerable<string[]> ReadRows(Stream source, InputFile file)
    {
        ParquetReader reader = ParquetReader.CreateAsync(source, leaveStreamOpen: true).GetAwaiter().GetResult();
        string[] columns = [.. reader.Schema.Fields.OfType<DataField>().Select(field => field.Name)
            .Where(name => !name.StartsWith("__index_level_", StringComparison.Ordinal))];
        if (reader.RowGroups.Any(
            group => (double)group.RowCount * reader.Schema.DataFields.Length > MostCellsAtOnce || group.RowGroup.TotalByteSize > int.MaxValue))
        {
            throw file.Error(
                $"a row group has more than {MostCellsAtOnce} cells or 2 GB, the most that can be read; write smaller row groups", overLimit: true);
        }

        yield return columns;
        for (int group = 0; group < reader.RowGroupCount; group++)
        {
            foreach (Dictionary<string, object> row in ParquetSerializer.DeserializeUntypedAsync(source, null, group).GetAwaiter().GetResult().Data)
            {
                yield return Array.ConvertAll(columns, column => Show(row.GetValueOrDefault(column)));
            }
        }
    }

    private static string Show(object? cell) => cell switch
    {
        byte[] bytes => Encoding.UTF8.GetString(bytes),
        ReadOnlyMemory<byte> bytes => Encoding.UTF8.GetString(bytes.Span),
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
