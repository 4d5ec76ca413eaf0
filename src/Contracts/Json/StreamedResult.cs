using System.Text.Json.Serialization;

namespace Coterie.Contracts.Json;

/// <summary>Written as a <see cref="JobResult"/> is, without holding its lists.</summary>
public sealed record StreamedResult : JobSummary
{
    public StreamedResult(JobSummary summary, IAsyncEnumerable<Community> communities, IAsyncEnumerable<string> unassigned)
        : base(summary)
    {
        Communities = communities;
        Unassigned = unassigned;
    }

    [JsonPropertyOrder(1)]
    public IAsyncEnumerable<Community> Communities { get; }

    [JsonPropertyOrder(2)]
    public IAsyncEnumerable<string> Unassigned { get; }
}
