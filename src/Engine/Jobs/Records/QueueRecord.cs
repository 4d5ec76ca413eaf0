using System.Text.Json.Serialization;

namespace Coterie.Engine.Jobs.Records;

/// <param name="Jobs">All of them, oldest first.</param>
/// <param name="Queue">Those with work or clearing up to do.</param>
/// <param name="Deletions">The last deletions, each as its job and idempotency key.</param>
internal sealed record QueueRecord(string[] Jobs, QueueEntry[] Queue, string[] Deletions);

/// <param name="StandsAside">Whether the job cannot run for now.</param>
internal sealed record QueueEntry(string Job, long Memory, bool StandsAside = false)
{
    /// <summary>The name of its key.</summary>
    public string? Owner { get; init; }

    /// <summary>Whether it is here only to be deleted, and so needs no turn.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsDeletion { get; init; }

    /// <summary>When it came, or last gave way.</summary>
    public DateTimeOffset WaitingSince { get; init; }

    /// <summary>Null while it has no turn.</summary>
    public DateTimeOffset? TurnBegan { get; init; }

    /// <summary>The length of its earlier turns.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public TimeSpan Served { get; init; }

    public bool HasTurn => TurnBegan is not null;

    public TimeSpan LengthOfTurn(DateTimeOffset now) => now - (TurnBegan ?? now);

    public QueueEntry EndTurn(DateTimeOffset now) => this with { TurnBegan = null, Served = Served + LengthOfTurn(now) };
}
