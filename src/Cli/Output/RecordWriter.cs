using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using Coterie.Contracts.Json;
using Coterie.Formats.Tables;

namespace Coterie.Cli.Output;

/// <summary>
/// Writes a small record, or a list of like records, as JSON or JSON Lines, or as CSV or TSV with a column for each JSON field.
/// </summary>
internal static class RecordWriter
{
    public static void Write(string format, object answer, IBufferWriter<byte> output)
    {
        JsonElement value = JsonSerializer.SerializeToElement(answer, CoterieJson.Options);
        JsonElement[] records = value.ValueKind == JsonValueKind.Array && format != "json" ? [.. value.EnumerateArray()] : [value];
        if (format is "json" or "jsonl")
        {
            foreach (JsonElement record in records)
            {
                output.Write(JsonMarshal.GetRawUtf8Value(record));
                output.Write("\n"u8);
            }

            return;
        }

        RowWriter rows = new(output, (byte)(format == "tsv" ? '\t' : ','));
        Dictionary<string, string>[] flat = Array.ConvertAll(records, record => Flatten(record, "").ToDictionary());
        string[] columns = [.. flat.SelectMany(record => record.Keys).Distinct()];
        if (columns.Length > 0)
        {
            rows.Row(columns);
        }

        foreach (Dictionary<string, string> record in flat)
        {
            rows.Row(Array.ConvertAll(columns, column => record.GetValueOrDefault(column, "")));
        }
    }

    private static IEnumerable<(string Column, string Cell)> Flatten(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject()
            .SelectMany(field => Flatten(field.Value, path.Length == 0 ? field.Name : $"{path}.{field.Name}")),
        JsonValueKind.Array => [(path, string.Join(' ', value.EnumerateArray()))],
        JsonValueKind.True or JsonValueKind.False => [(path, value.GetRawText())],
        _ => [(path, value.ToString())],
    };
}
