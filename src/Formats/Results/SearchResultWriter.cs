using System.Buffers;
using System.Text.Json;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Results;

/// <summary>
/// Writes search results as they arrive. It takes each as the API's JSON, so that the details of any method,
/// also one that only a newer server has, pass through.
/// </summary>
internal abstract class SearchResultWriter
{
    /// <param name="batch">Whether there may be several results, which makes JSON an array.</param>
    public static SearchResultWriter Create(string format, bool batch, IBufferWriter<byte> output) => format switch
    {
        "json" when batch => new JsonArrayWriter(output),
        "json" or "jsonl" => new JsonLinesWriter(output),
        "csv" => new CsvWriter(new(output, (byte)',')),
        "tsv" => new CsvWriter(new(output, (byte)'\t')),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no writer for this format."),
    };

    public abstract void Write(ReadOnlyMemory<byte> json);

    public virtual void Finish()
    {
    }

    private sealed class JsonLinesWriter(IBufferWriter<byte> output) : SearchResultWriter
    {
        public override void Write(ReadOnlyMemory<byte> json)
        {
            output.Write(json.Span);
            output.Write("\n"u8);
        }
    }

    private sealed class JsonArrayWriter(IBufferWriter<byte> output) : SearchResultWriter
    {
        private bool _begun;

        public override void Write(ReadOnlyMemory<byte> json)
        {
            output.Write(_begun ? ",\n"u8 : "[\n"u8);
            output.Write(json.Span);
            _begun = true;
        }

        public override void Finish() => output.Write(_begun ? "\n]\n"u8 : "[]\n"u8);
    }

    /// <summary>A row for each member, which joins onto a table of vertices. A search without members has one row with no vertex.</summary>
    private sealed class CsvWriter : SearchResultWriter
    {
        private readonly RowWriter _rows;
        private long _searches;

        public CsvWriter(RowWriter rows)
        {
            _rows = rows;
            rows.Row("search", "seeds", "vertex", "status", "size", "density", "conductance", "error");
        }

        public override void Write(ReadOnlyMemory<byte> json)
        {
            using JsonDocument document = JsonDocument.Parse(json);
            JsonElement result = document.RootElement;
            bool failed = result.TryGetProperty("error", out JsonElement error);
            _searches++;
            string search = $"{_searches}";
            string seeds = string.Join('\t', result.GetProperty("seeds").EnumerateArray());
            string[] figures = failed
                ? ["error", "", "", "", error.GetProperty("message").ToString()]
                : [Field("status"), Field("size"), Field("density"), Field("conductance"), ""];
            IEnumerable<string> members = failed ? [] : result.GetProperty("members").EnumerateArray().Select(member => member.ToString());
            foreach (string member in members.DefaultIfEmpty(""))
            {
                _rows.Row([search, seeds, member, .. figures]);
            }

            string Field(string name) => result.GetProperty(name).ToString();
        }
    }
}
