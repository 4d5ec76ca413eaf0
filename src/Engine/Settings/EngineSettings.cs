using Coterie.Contracts.Graphs;
using Coterie.Contracts.Options;
using Coterie.Formats;

namespace Coterie;

/// <summary>
/// What one engine may use, and the limits on its input. The defaults divide the process's memory: a sixth for the
/// cache, a quarter for jobs, a quarter for the runtime and for garbage, and the rest for requests. The limits that
/// cost memory follow that rest. A job that runs alone may borrow from the requests and from the room for garbage.
/// </summary>
public sealed record EngineSettings
{
    private const long MostJobMemory = 4L << 30;

    private readonly long? _cacheSize;
    private readonly long? _jobMemory;
    private readonly long? _requestMemory;
    private readonly long? _maxAttributes;
    private readonly int? _maxEdit;
    private readonly int? _maxLine;

    [Option("The memory for cached graph data.", Bytes = true, AtLeast = 0)]
    public long CacheSize
    {
        get => _cacheSize ?? Math.Min(512L << 20, ProcessMemory / 6);
        init => _cacheSize = value;
    }

    [Option(
        "The memory that requests share. By default, what the cache and jobs leave of three quarters of the process's.",
        Bytes = true,
        AtLeast = 1 << 20)]
    public long RequestMemory
    {
        get => _requestMemory ?? Math.Max(ProcessMemory / 8, MemoryForWork - (HasOneCaller ? 0 : OwnJobMemory));
        init => _requestMemory = value;
    }

    [Option("How many searches run at once, and how many threads a job has. By default, one a core.", AtLeast = 1, AtMost = 1024)]
    public int? Threads { get; init; }

    [Option("How many requests may wait for a thread before the next is refused as busy.", AtLeast = 0)]
    public int MaxQueue { get; init; } = 1024;

    [Option("The memory that jobs may use on each silo. A job that needs more is refused.", Bytes = true, AtLeast = 0)]
    public long JobMemory
    {
        get => _jobMemory ?? Math.Min(MostJobMemory, OwnJobMemory + LendableRequestMemory + (HasOneCaller ? 0 : ProcessMemory / 8));
        init => _jobMemory = value;
    }

    [Option("How many long jobs, and how many short ones of each key, may run at once if they fit the memory.", AtLeast = 1, AtMost = 64)]
    public int RunningJobs { get; init; } = 1;

    [Option("A job is short until it has run for this long. Short jobs do not wait for long ones.", Above = 0, AtMost = 365 * 86_400)]
    public TimeSpan ShortJob { get; init; } = TimeSpan.FromSeconds(10);

    [Option("Delete a job this long after its end, unless it or its graph says otherwise. By default, never.", Above = 0, AtMost = 3e9)]
    public TimeSpan? KeepResultsFor { get; init; }

    [Option("How many jobs of one key may wait or run before the next is refused as busy.", AtLeast = 1, AtMost = 100_000)]
    public int MaxJobs { get; init; } = 1000;

    [Option("How many versions of each graph are kept. Older ones are dropped.", AtLeast = 1, AtMost = 10_000)]
    public int KeepVersions { get; init; } = 1000;

    [Option("The most edges and vertices in one edit.", AtLeast = 1)]
    public int MaxEdit
    {
        get => _maxEdit ?? (int)Math.Min(1_000_000, RequestMemory / 2 / EditSize.BytesPerChange);
        init => _maxEdit = value;
    }

    [Option("The most seeds in one search.", AtLeast = 1)]
    public int MaxSeeds { get; init; } = 10_000;

    [Option("The most effort that a search may ask for. By default there is no limit.", AtLeast = 1)]
    public long? MaxEffort { get; init; }

    [Option("The most runs that a search may ask for.", AtLeast = 1, AtMost = 10_000)]
    public int MaxRuns { get; init; } = 10_000;

    [Option("The longest timeout that a search may ask for.", Above = 0, AtMost = 3600)]
    public TimeSpan MaxTimeout { get; init; } = TimeSpan.FromSeconds(3600);

    [Option("The largest file to import.", Bytes = true, AtLeast = 1)]
    public long MaxUpload { get; init; } = 16L << 30;

    [Option("The most that a file may unpack to.", Bytes = true, AtLeast = 1)]
    public long MaxUnpacked { get; init; } = 64L << 30;

    [Option("The longest line of a file.", Bytes = true, AtLeast = 1, AtMost = 1 << 30)]
    public int MaxLine
    {
        get => _maxLine ?? (int)Math.Min(64 << 20, RequestMemory * 3 / 4 / InputFile.BytesPerByteOfLine);
        init => _maxLine = value;
    }

    [Option("The longest name of a vertex.", Bytes = true, AtLeast = 1, AtMost = 1 << 20)]
    public int MaxName { get; init; } = 4 << 10;

    [Option("The most memory that a graph's vertex attributes may take while they are imported.", Bytes = true, AtLeast = 0)]
    public long MaxAttributes
    {
        get => _maxAttributes ?? Math.Min(1L << 30, RequestMemory * 3 / 4);
        init => _maxAttributes = value;
    }

    [Option("How deeply a file may nest.", AtLeast = 1, AtMost = 1000)]
    public int MaxNesting { get; init; } = 64;

    [Option("The folder for uploads and for edges being sorted. By default the data folder, or else the system's temporary one.")]
    public string? Scratch { get; init; }

    [Option("The most that all scratch files may take together. By default only the disk limits them.", Bytes = true, AtLeast = 1)]
    public long? MaxScratch { get; init; }

    /// <summary>The clock of leases, upkeep, timeouts and the dates of versions and jobs. A test can give a fake one.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    internal static TimeSpan LeaseTerm => TimeSpan.FromSeconds(60);

    /// <summary>Often enough for queued jobs to renew their leases.</summary>
    public static TimeSpan JobWakeInterval => TimeSpan.FromSeconds(2);

    public InputLimits InputLimits => new(MaxUnpacked, MaxLine, MaxName, MaxNesting, MaxAttributes);

    /// <summary>The part of <see cref="JobMemory"/> that is always there, and that several jobs may share.</summary>
    internal long OwnJobMemory => _jobMemory ?? Math.Min(MostJobMemory, Math.Max(ProcessMemory / 4, HasOneCaller ? MemoryForWork : 0));

    /// <summary>The most that a job may borrow from the requests. Small ones go on in the rest.</summary>
    internal long LendableRequestMemory => _jobMemory is null && _requestMemory is null && !HasOneCaller ? RequestMemory / 4 * 3 : 0;

    /// <summary>The limit of the heap, which in a container follows the container's, or else the machine's memory.</summary>
    internal long ProcessMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// Whether the engine serves one command. Its import, job and result then come one after another, and each may use
    /// what all share.
    /// </summary>
    public bool HasOneCaller { get; init; }

    public int ThreadCount => Threads ?? Environment.ProcessorCount;

    /// <summary>Whether an index is built before a search needs it. A program with its own engine may only want to run jobs.</summary>
    internal bool IndexesAhead { get; init; } = true;

    /// <summary>After this time a job takes a checkpoint within a phase.</summary>
    internal TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>The ends of phases that come sooner than this after a checkpoint get none.</summary>
    internal TimeSpan CheckpointPause { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Even with the longest names allowed, a page must fit a message.</summary>
    internal int NamesPerPage => Math.Clamp((32 << 20) / MaxName, 16, 8192);

    /// <summary>The index of a smaller graph is built so quickly that searches can wait for it, even during a stream of appends.</summary>
    internal int FewestEdgesToRenewAside { get; init; } = 500_000;

    /// <summary>Edits that take more memory than this are merged without delay.</summary>
    internal long LargestBacklog => CacheSize / 3;

    /// <summary>Edits that take less memory than this are never worth a merge.</summary>
    internal long SmallestMerge { get; init; } = 1 << 20;

    private long MemoryForWork => (ProcessMemory * 3 / 4) - CacheSize;

    /// <summary>How much memory the edits over a base of this size may take before they are merged into a new one.</summary>
    internal long MergeThreshold(long baseBytes) => Math.Max(SmallestMerge, Math.Min(baseBytes / 2, CacheSize / 8));

    internal void CheckEdit(long changes)
    {
        if (changes > MaxEdit)
        {
            throw new CoterieException(ErrorCodes.LimitExceeded, $"The edit has {changes} changes, and the limit --max-edit is {MaxEdit}.");
        }
    }

    public CoterieException TooManySeeds() =>
        new(ErrorCodes.LimitExceeded, $"The search has more seeds than the limit --max-seeds of {MaxSeeds}.");

    public void CheckUpload(long length)
    {
        if (length > MaxUpload)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The file is larger than the limit --max-upload of {Quantities.FormatBytes(MaxUpload)}.");
        }

        if (MaxScratch is { } scratch && length > scratch)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The file is larger than the limit --max-scratch of {Quantities.FormatBytes(scratch)}.");
        }
    }
}
