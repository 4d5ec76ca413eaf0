using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;

namespace Coterie.Engine.Jobs.Records;

/// <summary>
/// What is stored of a job. Every block of the job belongs to one of its <see cref="Writes"/>, from before it exists
/// until it is gone.
/// </summary>
internal sealed record JobRecord(JobSpec? Spec)
{
    public static JobRecord Empty { get; } = new(Spec: null);

    public JobState State { get; init; }

    /// <summary>Null until it is changed from that in the options, and empty once it is removed.</summary>
    public string? Label { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>When it gave way to other jobs, while it waits for its next turn.</summary>
    public DateTimeOffset? PausedAt { get; init; }

    /// <summary>How long it has waited so before. Null if never.</summary>
    public TimeSpan? Paused { get; init; }

    /// <summary>The one run of the job on one team of engines that may still write.</summary>
    public Guid? Attempt { get; init; }

    public int Resumes { get; init; }

    public int ResumesSinceCheckpoint { get; init; }

    public string? ResumedFrom { get; init; }

    public int Silos { get; init; }

    public long BytesSent { get; init; }

    public string[]? Notes { get; init; }

    public BlockWrite[]? Writes { get; init; }

    [JsonIgnore]
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>Where 0.1.109 looks for a checkpoint. It would take any for one of its own, so only those are stored here.</summary>
    [JsonPropertyName("checkpoint")]
    public Checkpoint? FirstVersionCheckpoint
    {
        get => Checkpoint?.Version == Contracts.Workers.Checkpoint.FirstKernels ? Checkpoint : null;
        init => Checkpoint ??= value;
    }

    public Checkpoint? VersionedCheckpoint
    {
        get => Checkpoint?.Version == Contracts.Workers.Checkpoint.FirstKernels ? null : Checkpoint;
        init => Checkpoint ??= value;
    }

    /// <summary>Whether it has outgrown what other jobs left of the job memory, and so asks for all of it.</summary>
    public bool RunsAlone { get; init; }

    public StoredResult? Result { get; init; }

    public JobError? Error { get; init; }

    /// <summary>Whether the job has been deleted or its submission has broken off, and only blocks are left to clear away.</summary>
    public bool Deleted { get; init; }

    public bool IsLive => Spec is not null && !Deleted && State is JobState.Queued or JobState.Running;

    /// <summary>The writes that nothing needs once no worker is running.</summary>
    [JsonIgnore]
    public IEnumerable<BlockWrite> Garbage => (Writes ?? []).Where(write => !IsInput(write.Id) && !IsOutput(write.Id));

    /// <summary>The time since its start, without its pauses.</summary>
    public TimeSpan TimeRunUntil(DateTimeOffset now) => (PausedAt ?? now) - Started!.Value - (Paused ?? TimeSpan.Zero);

    /// <summary>What its inputs, its checkpoint and its result take in the store.</summary>
    public long CountBytes() => (Writes ?? [])
        .Where(write => IsInput(write.Id) || IsOutput(write.Id))
        .Sum(write => write.Id == Result?.Names.Write && Result.Names.Bytes > 0 ? Result.Names.Bytes : write.CountBytes());

    /// <param name="now">What the workers say, while an attempt runs.</param>
    /// <param name="obstacle">Why the job cannot run, if that is known.</param>
    public JobInfo Describe(string id, WorkerStatus? now = null, string? obstacle = null)
    {
        double saved = Checkpoint?.Progress.Fraction ?? 0;
        JobProgress progress = now?.Progress ?? State switch
        {
            _ when obstacle is not null => new(obstacle, saved),
            JobState.Queued when PausedAt is not null => new("waiting for its next turn", saved),
            JobState.Running => new("resuming", saved),
            JobState.Succeeded => new("done", 1),
            _ => new(State.ToString().ToLowerInvariant(), 0),
        };
        JobSpec spec = Spec!;
        JobMethod method = spec.ToMethod();
        string[] notes = [.. spec.Inputs?.Notes ?? [], .. now?.Notes ?? Notes ?? []];
        return new(
            id, spec.Lease.Graph, spec.Lease.Version, spec.Method, State, progress, Resumes, method, spec.Created, Started, Finished,
            Checkpoint?.Progress.Phase, ResumedFrom, spec.Memory, Silos, now?.BytesSent ?? BytesSent, notes, Error, spec.Lease.GraphId)
        {
            Label = JobLabel.Checked(Label ?? method.Label),
            Owner = spec.Owner,
            StoredBytes = CountBytes(),
        };
    }

    public JobRecord End(JobState state, DateTimeOffset now) =>
        this with { State = state, Finished = now, Attempt = null, Checkpoint = null };

    private bool IsInput(Guid write) => IsLive && (write == Spec!.Inputs?.Scope?.Write || write == Spec.Inputs?.Start?.Write);

    private bool IsOutput(Guid write) =>
        write == Checkpoint?.State.Write
        || (Result is { } result && (write == result.Grouping.Write || write == result.Names.Write || write == result.Scope?.Write));
}

/// <summary>What was worked out and stored when a job was submitted. Both bundles are as in an <see cref="Assignment"/>.</summary>
/// <param name="Size">That of the scope, if there is one.</param>
internal sealed record JobInputs(StoredBundle? Scope, ScopeSize? Size, StoredBundle? Start, string[] Notes)
{
    /// <summary>How many vertices the job's exclusions have left out, if it has any.</summary>
    public int? Excluded { get; init; }
}

internal sealed record ScopeSize(int Vertices, long Edges, long Bytes);

/// <param name="Options">Every option that has a value, as text, so that a later change of a default does not change the job.</param>
internal sealed record JobSpec(
    GraphLease Lease, VertexSetId Vertices, string Method, Dictionary<string, string> Options, long Memory, DateTimeOffset Created)
{
    /// <summary>Null for a job on a whole graph that was given no communities.</summary>
    public JobInputs? Inputs { get; init; }

    /// <summary>The name of the key that submitted it.</summary>
    public string? Owner { get; init; }

    /// <summary>That key's quota at the time, which the result must fit.</summary>
    public long? MaxStored { get; init; }

    /// <summary>
    /// An option that 0.1.109 lacks is left out while it has its default, so that a silo of 0.1.109 can read the job.
    /// Of given communities there is only a hash, by which a repeat is known.
    /// </summary>
    public static Dictionary<string, string> OptionsOf(JobMethod method)
    {
        Dictionary<string, string> options = OptionSet.Of(method.GetType()).Options
            .Where(option => option.Get(method) is { } value && (option.Declared.Kernels == 0 || !value.Equals(option.Default)))
            .ToDictionary(option => option.Name, option => option.Show(option.Get(method)));
        if (GivenCommunities.Of(method) is { } communities)
        {
            options[GivenCommunities.Field] = Hash(communities);
        }

        return options;
    }

    /// <summary>Whether the job was submitted with this very method.</summary>
    public bool WasFor(JobMethod method) => GivenCommunities.Of(method) is { } communities
        ? ToMethod() == GivenCommunities.WithoutNames(method) && Options[GivenCommunities.Field] == Hash(communities)
        : ToMethod() == method;

    public JobMethod ToMethod()
    {
        OptionSet declared = MethodCatalog.Jobs.Get(Method);
        object method = declared.Create();
        foreach ((string name, string text) in Options)
        {
            if (name != GivenCommunities.Field)
            {
                MethodCatalog.Jobs.GetOption(declared, name).Set(method, text, name);
            }
        }

        return Options.ContainsKey(GivenCommunities.Field) ? GivenCommunities.WithoutNames((JobMethod)method) : (JobMethod)method;
    }

    private static string Hash(IReadOnlyList<IReadOnlyList<string>> communities)
    {
        XxHash128 hash = new();
        foreach (IReadOnlyList<string> members in communities)
        {
            hash.Append(MemoryMarshal.AsBytes([members.Count]));
            foreach (string name in members)
            {
                hash.Append(MemoryMarshal.AsBytes([name.Length]));
                hash.Append(MemoryMarshal.AsBytes(name.AsSpan()));
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
