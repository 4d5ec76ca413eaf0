using Coterie.Contracts.Storage;

namespace Coterie.Engine.Versions;

/// <summary>
/// The versions of one graph that somebody is reading. Leases live in memory, so that a search writes nothing.
/// One that an earlier owner of the graph gave is unknown here, and has run out or been renewed a term after this one began.
/// </summary>
internal sealed class Leases(TimeSpan term, TimeProvider time)
{
    private readonly DateTimeOffset _began = time.GetUtcNow();

    // The key names the writes that are read. After a merge, or after the store has gone back, a version's number alone is ambiguous.
    private readonly Dictionary<(int Version, Guid Base, Guid Layer, Guid? Attributes), HeldLease> _held = [];
    private readonly List<GraphContent> _heldByOwner = [];
    private readonly HashSet<Guid> _writtenHere = [];

    // A lease names its index and not where that is stored, which is not known until it has been built.
    private readonly Dictionary<Guid, StoredBundle> _indexes = [];

    // Nor does it name the community shards of its base, which may be written later.
    private readonly Dictionary<Guid, StoredShards> _shardsOfBases = [];

    public TimeSpan Term => term;

    public GraphLease Hold(GraphLease lease)
    {
        GraphContent content = lease.Content;
        _held[(lease.Version, content.Base, content.Layers.LastOrDefault().Write, content.Attributes)] = new(lease, time.GetUtcNow());
        return lease;
    }

    public IDisposable HoldUntilDisposed(GraphContent content)
    {
        _heldByOwner.Add(content);
        return new Release(() => _heldByOwner.Remove(content));
    }

    /// <summary>A version that is no longer kept, while it is still being read.</summary>
    public GraphLease? Find(Guid graph, int version) => _held.Values
        .Where(held => held.Lease.GraphId == graph && held.Lease.Version == version && held.Renewed + term > time.GetUtcNow())
        .OrderByDescending(held => held.Lease.Created)
        .Select(held => held.Lease)
        .FirstOrDefault();

    public IEnumerable<GraphContent> ContentsOf(int version) =>
        _held.Where(held => held.Key.Version == version).Select(held => held.Value.Lease.Content);

    /// <summary>Lets the leases that name this index hold its blocks.</summary>
    public void NoteIndex(StoredIndex? index)
    {
        if (index?.Stored is { } stored)
        {
            _indexes[index.Id] = stored;
        }
    }

    /// <summary>Lets the leases on this base hold its community shards.</summary>
    public void NoteShards(Guid storedBase, StoredShards shards) => _shardsOfBases[storedBase] = shards;

    /// <summary>An index that is no longer kept, while it is still being read.</summary>
    public StoredBundle? FindIndex(Guid id) => _indexes.GetValueOrDefault(id);

    /// <summary>Notes a write that no earlier owner can have leased.</summary>
    public void NoteNew(Guid write) => _writtenHere.Add(write);

    /// <param name="roomIsShort">A reader that is still at work renews four times a term, so a third of one is enough
    /// to wait for it.</param>
    public BlockWrite[] FindUnread(BlockWrite[] garbage, bool roomIsShort)
    {
        DateTimeOffset now = time.GetUtcNow();
        foreach (var expired in _held.Where(held => held.Value.Renewed + term <= now).ToList())
        {
            _held.Remove(expired.Key);
        }

        foreach (Guid unread in _indexes.Keys.Except(_held.Values.Select(held => held.Lease.Content.Index?.Id ?? Guid.Empty)).ToList())
        {
            _indexes.Remove(unread);
        }

        foreach (Guid unread in _shardsOfBases.Keys.Except(_held.Keys.Select(held => held.Base)).ToList())
        {
            _shardsOfBases.Remove(unread);
        }

        if (now >= _began + term)
        {
            _writtenHere.Clear();
        }

        DateTimeOffset since = now - (roomIsShort ? term / 3 : term);
        IEnumerable<GraphContent> leased = _held.Values.Where(held => held.Renewed > since).Select(held => held.Lease.Content);
        HashSet<Guid> read = [.. leased.Concat(_heldByOwner).SelectMany(WritesOf)];
        return Array.FindAll(garbage, write => !read.Contains(write.Id) && (_began <= since || _writtenHere.Contains(write.Id)));
    }

    private IEnumerable<Guid> WritesOf(GraphContent content) =>
    [
        content.Base,
        content.Attributes ?? content.Base,
        FindIndex(content.Index?.Id ?? Guid.Empty)?.Write ?? content.Base,
        .. content.Layers.Select(layer => layer.Write),
        .. _shardsOfBases.GetValueOrDefault(content.Base)?.Writes.Select(write => write.Id) ?? [],
    ];

    private readonly record struct HeldLease(GraphLease Lease, DateTimeOffset Renewed);

    private sealed class Release(Action action) : IDisposable
    {
        public void Dispose() => action();
    }
}
