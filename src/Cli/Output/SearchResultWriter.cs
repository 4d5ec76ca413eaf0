using System.Buffers;
using System.Globalization;
using Coterie.Formats.Attributes;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;

namespace Coterie.Cli.Output;

/// <summary>Writes the outcomes of searches as they arrive.</summary>
internal abstract class SearchResultWriter
{
    /// <param name="batch">Whether there may be several results, which makes JSON an array.</param>
    public static SearchResultWriter Create(
        string format, SearchMethod method, bool batch, IBufferWriter<byte> output, bool verbatim = false) => format switch
        {
            "json" or "jsonl" => new JsonResultWriter(output, asArray: batch && format == "json"),
            "csv" or "tsv" or "parquet" => new MemberTable(format, method, output, verbatim),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no writer for this format."),
        };

    public abstract void Write(SearchOutcome outcome);

    public virtual void Finish()
    {
    }

    /// <summary>The members best first if they are ranked, and otherwise in name order.</summary>
    protected static IReadOnlyList<string> InOrderShown(SearchResult result) =>
        result.Evidence?.Select(member => member.Vertex).ToArray() ?? result.Members;

    protected static string NameOf(SearchStatus status) => status switch
    {
        SearchStatus.Complete => "complete",
        SearchStatus.LimitReached => "limit-reached",
        SearchStatus.NotFound => "not-found",
        _ => throw new ArgumentOutOfRangeException(nameof(status), status, "This status has no name."),
    };

    /// <summary>A row for each member, which joins onto a table of vertices. A search without members has one row with no vertex.</summary>
    private sealed class MemberTable : SearchResultWriter
    {
        private static readonly TableField[] Fields =
        [
            new("search", CellType.Count), new("seeds"), new("vertex"), new("status"), new("size", CellType.Count),
            new("density", CellType.Number), new("conductance", CellType.Number), new("error"),
        ];

        private static readonly TableField[] EvidenceFields =
        [
            new("rank", CellType.Count), new("score", CellType.Number), new("weightInside", CellType.Number),
            new("weightOutside", CellType.Number), new("path"),
        ];

        private static readonly TableField[] DescriptionFields = [new("name"), new("central", CellType.Flag)];

        private readonly IRowWriter _rows;
        private readonly int _columns;
        private long _searches;

        public MemberTable(string format, SearchMethod method, IBufferWriter<byte> output, bool verbatim)
        {
            TableField[] fields = [.. Fields, .. method.Explain ? EvidenceFields : [], .. method.Describe ? DescriptionFields : []];
            _rows = TableFormats.Start(format, fields, output, verbatim);
            _columns = fields.Length;
        }

        public override void Finish() => _rows.Finish();

        public override void Write(SearchOutcome outcome)
        {
            _searches++;
            string search = $"{_searches}";
            string seeds = string.Join('\t', outcome.Result?.Seeds ?? outcome.Seeds);
            string[] figures = outcome.Result is { } result
                ? [NameOf(result.Status), $"{result.Size}", Exact(result.Density), Exact(result.Conductance), ""]
                : ["error", "", "", "", outcome.Error!.Message];
            if (outcome.Result is not { Size: > 0 } found)
            {
                _rows.Row([search, seeds, "", .. figures, .. Enumerable.Repeat("", _columns - Fields.Length)]);
                return;
            }

            IReadOnlyList<string> members = InOrderShown(found);
            HashSet<string> central = [.. found.Central ?? []];
            for (int place = 0; place < members.Count; place++)
            {
                string[] evidence = found.Evidence is null ? [] : CellsOf(found.Evidence[place]);
                string[] description = found.Name is null ? [] : [found.Name, central.Contains(members[place]) ? "true" : "false"];
                _rows.Row([search, seeds, members[place], .. figures, .. evidence, .. description]);
            }
        }

        private static string[] CellsOf(MemberEvidence member) =>
            [$"{member.Rank}", Exact(member.Score), Exact(member.WeightInside), Exact(member.WeightOutside), TermList.Write(member.Path)];

        private static string Exact(double? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";
    }
}
