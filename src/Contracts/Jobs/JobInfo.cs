using System.Text.Json.Serialization;

namespace Coterie;

public enum JobState
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>A job as it is now.</summary>
/// <param name="Resumes">How often it has gone on after losing or gaining a silo.</param>
/// <param name="Checkpoint">The phase of the checkpoint from which it would go on.</param>
/// <param name="ResumedFrom">The phase of the checkpoint from which it last went on. Null if it never has, or had to start again.</param>
/// <param name="Memory">The estimate of what it needs on each silo, in bytes.</param>
/// <param name="Silos">How many silos share the work.</param>
/// <param name="BytesSent">What the silos have sent each other since it last started or resumed.</param>
/// <param name="Notes">What the method has to say while it runs.</param>
[GenerateSerializer, Immutable, Alias("coterie.job-info")]
public sealed record JobInfo(
    [property: Id(0)] string Id,
    [property: Id(1)] string Graph,
    [property: Id(2)] int Version,
    [property: Id(3)] string Method,
    [property: Id(4)] JobState State,
    [property: Id(5)] JobProgress Progress,
    [property: Id(6)] int Resumes,
    [property: Id(7)] JobMethod Options,
    [property: Id(8)] DateTimeOffset Created,
    [property: Id(9)] DateTimeOffset? Started,
    [property: Id(10)] DateTimeOffset? Finished,
    [property: Id(11)] string? Checkpoint,
    [property: Id(12)] string? ResumedFrom,
    [property: Id(13)] long Memory,
    [property: Id(14)] int Silos,
    [property: Id(15)] long BytesSent,
    [property: Id(16)] IReadOnlyList<string> Notes,
    [property: Id(17)] JobError? Error,
    [property: Id(18)] Guid GraphId)
{
    /// <summary>As it is now. <see cref="Options"/> has the one that the job was started with.</summary>
    [Id(19)]
    public string? Label { get; init; }

    /// <summary>The name of the key that started it. Null if there was none.</summary>
    [Id(20)]
    public string? Owner { get; init; }

    /// <summary>What its result takes in the store, or until then its checkpoint.</summary>
    [Id(21)]
    public long StoredBytes { get; init; }

    [JsonIgnore]
    public bool HasEnded => State is not (JobState.Queued or JobState.Running);
}

/// <param name="Phase">For people. Its wording may change.</param>
/// <param name="Fraction">An estimate of how much of the whole job is done, from 0 to 1.</param>
[GenerateSerializer, Immutable, Alias("coterie.job-progress")]
public sealed record JobProgress([property: Id(0)] string Phase, [property: Id(1)] double Fraction);

/// <param name="Code">One of <see cref="ErrorCodes"/>.</param>
[GenerateSerializer, Immutable, Alias("coterie.job-error")]
public sealed record JobError([property: Id(0)] string Code, [property: Id(1)] string Message);
