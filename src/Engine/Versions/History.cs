using System.Text.Json.Serialization;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Events;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>A stored part of a graph, which counts from a version on.</summary>
internal interface IPart
{
    int Version { get; }
}

/// <param name="Request">The request that made it, if that had a key.</param>
internal sealed record StoredVersion(int Number, DateTimeOffset Created, GraphFacts Facts, RequestKey? Request = null)
{
    /// <summary>Versions are found by their places, so one that is deleted between two others keeps its entry.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Deleted { get; init; }
}

/// <param name="Import">The write of the import that numbered its vertices: its own, unless it is a merge.</param>
/// <param name="Reading">How that import has read its file. Null if 0.1.109 has stored the record.</param>
internal sealed record StoredBase(int Version, BlockWrite Write, Guid Import, GraphReading? Reading = null) : IPart
{
    /// <summary>The name of the key that made that import.</summary>
    public string? Owner { get; init; }

    /// <summary>Null unless some silo could not cache the base.</summary>
    public StoredShards? Shards { get; init; }
}

/// <summary>A base's rows once more, in the order of its communities.</summary>
internal sealed record StoredShards(BlockWrite Rows, StoredBundle Map)
{
    [JsonIgnore]
    public BlockWrite[] Writes => [Rows, Map.ToWrite()];
}

/// <param name="Under">The version of the next layer down, or 0. This one holds all changes after that.</param>
internal sealed record StoredLayer(int Version, Guid Write, int Blocks, long Bytes, int Under = 0) : IPart
{
    public string? Owner { get; init; }

    public ContentLayer ToContent() => new(Write, Blocks, Version);
}

/// <param name="Import">The import whose vertex numbers its rows follow. It ends with the next import.</param>
internal sealed record StoredAttributes(int Version, BlockWrite Write, Guid Import, AttributeInfo[] Columns) : IPart
{
    public string? Owner { get; init; }
}

/// <summary>The community index that is built from one version, and that later ones use until they have changed too much.</summary>
/// <param name="Import">The import whose vertex numbers it follows. It ends with the next import.</param>
/// <param name="Stored">Null until it has been built.</param>
/// <param name="FirstEdit">The first later version that differs from its own.</param>
/// <param name="Changes">How many edges and vertices the edits since its own version have changed.</param>
/// <param name="BuiltFrom">Null unless it was built during a stream of appends, from an earlier version than its first.</param>
internal sealed record StoredIndex(
    int Version, Guid Id, Guid Import, StoredBundle? Stored = null, int? FirstEdit = null, long Changes = 0, int? BuiltFrom = null) : IPart;

/// <summary>
/// The kept versions of one creation of a graph, and the parts that they are made of, all by rising version.
/// A version is the last base up to it, the layers after that base, and the last attributes.
/// </summary>
/// <param name="WantsMerge">Whether the latest version has grown too far from its base.</param>
internal sealed record History(
    Guid Id, StoredVersion[] Versions, StoredBase[] Bases, StoredLayer[] Layers, StoredAttributes[] Attributes, bool WantsMerge = false)
{
    /// <summary>Null if no kept version has an index. Only then can 0.1.109 keep the record.</summary>
    public StoredIndex[]? Indexes { get; init; }

    /// <summary>The rows that the latest version is made of, by its vertex numbers. Null unless its rules keep rows.</summary>
    public StoredLog? Rows { get; init; }

    /// <summary>The idempotency keys of appends. Null before the first.</summary>
    public StoredLog? AppendKeys { get; init; }

    /// <summary>Null unless the graph has rules of its own.</summary>
    public Retention? Retention { get; init; }

    /// <summary>The oldest stored format whose readers can keep this history.</summary>
    [JsonIgnore]
    public int Format => this switch
    {
        _ when AppendKeys is not null || Array.Exists(Bases, part => Readings.HasRules(part.Reading)) => Envelope.FormatWithEvents,
        _ when HasGaps => Envelope.FormatWithGaps,
        { Indexes: not null } => Envelope.FormatWithIndexes,
        _ => Envelope.FirstFormat,
    };

    [JsonIgnore]
    public IEnumerable<BlockWrite> LogWrites => WritesOf(Rows).Concat(WritesOf(AppendKeys));

    /// <summary>
    /// Kept by every change, and new whenever a history is read from the store, which may have gone back. See
    /// <see cref="GraphContent.Branch"/>.
    /// </summary>
    [JsonIgnore]
    public Guid Branch { get; } = Guid.NewGuid();

    [JsonIgnore]
    public StoredVersion Latest => Versions[^1];

    /// <summary>The versions that have not been deleted. The first and the latest are always among them.</summary>
    [JsonIgnore]
    public IEnumerable<StoredVersion> Kept => Versions.Where(version => !version.Deleted);

    [JsonIgnore]
    public HashSet<Guid> WriteIds => [.. Layers.Select(part => part.Write), .. WritesBesideLayers.Select(write => write.Id)];

    private bool HasGaps => Array.Exists(Versions, version => version.Deleted);

    private IEnumerable<BlockWrite> WritesBesideLayers =>
    [
        .. Bases.Select(part => part.Write),
        .. Bases.SelectMany(part => part.Shards?.Writes ?? []),
        .. Attributes.Select(part => part.Write),
        .. Indexes?.Select(part => part.Stored?.ToWrite()).OfType<BlockWrite>() ?? [],
        .. LogWrites,
    ];

    public static IEnumerable<BlockWrite> WritesOf(StoredLog? log) => log?.Segments.Select(segment => segment.Bundle.ToWrite()) ?? [];

    /// <summary>There may be thousands of layers, so only those that are wanted are spelt out.</summary>
    public IEnumerable<BlockWrite> WritesExcept(HashSet<Guid> ids) =>
    [
        .. WritesBesideLayers.Where(write => !ids.Contains(write.Id)),
        .. Layers.Where(part => !ids.Contains(part.Write)).Select(part => new StoredBundle(part.Write, part.Blocks).ToWrite()),
    ];

    public StoredVersion? Find(int number) =>
        Versions.ElementAtOrDefault((int)Math.Clamp((long)number - Versions[0].Number, -1, int.MaxValue)) is { Deleted: false } found
            ? found
            : null;

    public StoredBase BaseOf(int version) => LastUpTo(Bases, version)!;

    /// <summary>The lowest first.</summary>
    public StoredLayer[] LayersOf(int version)
    {
        int floor = BaseOf(version).Version;
        Stack<StoredLayer> layers = [];
        for (StoredLayer? layer = LastUpTo(Layers, version); layer?.Version > floor; layer = LastUpTo(Layers, layer.Under))
        {
            layers.Push(layer);
        }

        return [.. layers];
    }

    public StoredAttributes? AttributesOf(int version) =>
        LastUpTo(Attributes, version) is { } found && found.Import == BaseOf(version).Import ? found : null;

    public StoredIndex? IndexOf(int version) =>
        LastUpTo(Indexes ?? [], version) is { } found && found.Import == BaseOf(version).Import ? found : null;

    public StoredIndex? FindIndex(Guid id) => Array.Find(Indexes ?? [], index => index.Id == id);

    /// <summary>Gives this version, which is the next, an index of its own.</summary>
    public History WithNewIndex(int version) => this with { Indexes = [.. Indexes ?? [], new(version, Guid.NewGuid(), Bases[^1].Import)] };

    public History With(StoredIndex changed) =>
        this with { Indexes = Array.ConvertAll(Indexes!, index => index.Id == changed.Id ? changed : index) };

    public GraphContent ContentOf(int version)
    {
        StoredBase storedBase = BaseOf(version);
        ContentLayer[] layers = Array.ConvertAll(LayersOf(version), layer => layer.ToContent());
        return new(storedBase.Write.Id, storedBase.Import, layers, AttributesOf(version)?.Write.Id)
        {
            Branch = Branch,
            Index = IndexOf(version) is { } index ? new(index.Id, IsEdited: index.FirstEdit <= version) : null,
        };
    }

    /// <summary>Only the last so many versions, or fewer if the graph's rules say so, and only the parts that they need.</summary>
    public History Trim(int versions)
    {
        if (Retention?.KeepVersions is { } count)
        {
            versions = Math.Min(versions, Latest.Number - Kept.TakeLast(count).First().Number + 1);
        }

        StoredVersion[] kept = Versions[Array.FindIndex(Versions, Math.Max(0, Versions.Length - versions), version => !version.Deleted)..];
        if (Array.Exists(kept, version => version.Deleted))
        {
            return TrimAroundGaps(kept);
        }

        int first = kept[0].Number;

        // Of the older layers, no kept version needs any that the first does not. A later layer stays unless a merge has replaced it.
        IEnumerable<StoredLayer> later = Layers.Where(layer => layer.Version > first && layer.Version != BaseOf(layer.Version).Version);
        StoredIndex? firstIndex = IndexOf(first);
        StoredIndex[] indexes = Array.FindAll(Indexes ?? [], part => part.Version > first || ReferenceEquals(part, firstIndex));

        // An index that is still to be built needs the parts of its own version, though that may be dropped.
        int source = firstIndex is { Stored: null } ? firstIndex.Version : first;
        return this with
        {
            Versions = kept,
            Bases = [.. Bases.Where(part => part.Version > first || part == BaseOf(first) || part == BaseOf(source))],
            Layers = [.. LayersOf(source).Union(LayersOf(first)).OrderBy(layer => layer.Version), .. later],
            Indexes = indexes.Length > 0 ? indexes : null,
            Attributes = [.. Attributes.Where(part => part.Version > first || ReferenceEquals(part, AttributesOf(first)))],
        };
    }

    private static T? LastUpTo<T>(T[] parts, int version)
        where T : class, IPart
    {
        int found = parts.AsSpan().BinarySearch(new VersionKey<T>(version));
        return parts.ElementAtOrDefault(found >= 0 ? found : ~found - 1);
    }

    /// <summary>Asks each version for its parts, which takes longer than what <see cref="Trim"/> does for an unbroken run.</summary>
    private History TrimAroundGaps(StoredVersion[] kept)
    {
        int[] numbers = [.. kept.Where(version => !version.Deleted).Select(version => version.Number)];
        StoredIndex[] indexes = [.. numbers.Select(IndexOf).OfType<StoredIndex>().DistinctBy(part => part.Id)];
        int[] read = [.. numbers.Concat(indexes.Where(part => part.Stored is null).Select(part => part.Version))];
        HashSet<Guid> needed =
        [
            .. read.Select(version => BaseOf(version).Write.Id),
            .. read.SelectMany(LayersOf).Select(layer => layer.Write),
            .. numbers.Select(AttributesOf).OfType<StoredAttributes>().Select(part => part.Write.Id),
        ];
        return this with
        {
            Versions = kept,
            Bases = Array.FindAll(Bases, part => needed.Contains(part.Write.Id)),
            Layers = Array.FindAll(Layers, part => needed.Contains(part.Write)),
            Indexes = indexes.Length > 0 ? indexes : null,
            Attributes = Array.FindAll(Attributes, part => needed.Contains(part.Write.Id)),
        };
    }

    private readonly struct VersionKey<T>(int version) : IComparable<T>
        where T : IPart
    {
        public int CompareTo(T? other) => version.CompareTo(other!.Version);
    }
}
