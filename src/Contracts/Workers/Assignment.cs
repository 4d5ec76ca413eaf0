using Coterie.Contracts.Storage;

namespace Coterie.Contracts.Workers;

/// <summary>What a coordinator tells the workers of one attempt at a job.</summary>
/// <param name="Team">The address of each worker, by rank.</param>
/// <param name="Kernels">The version that every worker must have. Null from a coordinator of 0.1.109.</param>
/// <param name="Memory">What each worker reserves at its start.</param>
/// <param name="ExchangeDeadline">The longest that a worker waits for the others.</param>
[GenerateSerializer, Immutable, Alias("coterie.assignment")]
public sealed record Assignment(
    [property: Id(0)] string Job,
    [property: Id(1)] Guid Attempt,
    [property: Id(2)] string[] Team,
    [property: Id(3)] GraphContent Content,
    [property: Id(4)] JobMethod Method,
    [property: Id(5)] Checkpoint? Checkpoint,
    [property: Id(6)] int? Kernels,
    [property: Id(7)] long Memory,
    [property: Id(8)] TimeSpan ExchangeDeadline)
{
    /// <summary>The vertices that the job is limited to. Null for the whole graph.</summary>
    [Id(9)]
    public StoredBundle? Scope { get; init; }

    /// <summary>The state that the job starts with, if it was given communities to start from.</summary>
    [Id(10)]
    public StoredBundle? Start { get; init; }

    /// <summary>Whether the work is a graph's community index and no job. The leader is then on the silo of the graph's owner.</summary>
    [Id(11)]
    public bool BuildsIndex { get; init; }
}

/// <param name="Result">The leader's, once it has ended.</param>
[GenerateSerializer, Immutable, Alias("coterie.worker-status")]
public sealed record WorkerStatus(
    [property: Id(0)] JobProgress Progress,
    [property: Id(1)] string[] Notes,
    [property: Id(2)] long BytesSent,
    [property: Id(3)] bool HasEnded,
    [property: Id(4)] StoredResult? Result);

/// <summary>A piece of one worker's message in one exchange.</summary>
/// <param name="Length">That of the whole message.</param>
[GenerateSerializer, Immutable, Alias("coterie.parcel")]
public sealed record Parcel(
    [property: Id(0)] long Exchange,
    [property: Id(1)] int Sender,
    [property: Id(2)] int Length,
    [property: Id(3)] int Offset,
    [property: Id(4)] ReadOnlyMemory<byte> Bytes);
