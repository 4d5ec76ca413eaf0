using System.Buffers;
using System.Globalization;
using Coterie.Formats.Tables;

namespace Coterie.Cli.Output;

/// <summary>Writes the outcomes of searches as they arrive.</summary>
internal abstract class SearchResultWriter
{
    /// <param name="batch">Whether there may be several results, which makes JSON an array.</param>
    public static SearchResultWriter Create(string format, bool batch, IBufferWriter<byte> output) => format switch
    {
        "json" or "jsonl" => new JsonResultWriter(output, asArray: batch && format == "json"),
        "csv" => new CsvWriter(new(output, (byte)',')),
        "tsv" => new CsvWriter(new(output, (byte)'\t')),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no writer for this format."),
    };

    public abstract void Write(SearchOutcome outcome);

    public virtual void Finish()
    {
    }

    protected static string NameOf(SearchStatus status) => status switch
    {
        SearchStatus.Complete => "complete",
        SearchStatus.LimitReached => "limit-reached",
        SearchStatus.NotFound => "not-found",
        _ => throw new ArgumentOutOfRangeException(nameof(status), status, "This status has no name."),
    };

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

        public override void Write(SearchOutcome outcome)
        {
            _searches++;
            string search = $"{_searches}";
            string seeds = string.Join('\t', outcome.Result?.Seeds ?? outcome.Seeds);
            string[] figures = outcome.Result is { } result
                ? [NameOf(result.Status), $"{result.Size}", Exact(result.Density), Exact(result.Conductance), ""]
                : ["error", "", "", "", outcome.Error!.Message];
            foreach (string member in (outcome.Result?.Members ?? []).DefaultIfEmpty(""))
            {
                _rows.Row([search, seeds, member, .. figures]);
            }
        }

        private static string Exact(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";
    }
}
