namespace Coterie.Engine.InProcess;

/// <summary>
/// The actors of one kind by their keys. Each is made when it is first asked for, and dropped when it has long been
/// idle.
/// </summary>
internal sealed class ActorDirectory<TActor>(Func<string, TActor> create, TimeProvider time)
    where TActor : Actor
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Entry> _entries = [];

    public int Count => _entries.Count;

    public TActor Get(string key)
    {
        lock (_lock)
        {
            if (!_entries.TryGetValue(key, out Entry? entry))
            {
                entry = new(create(key));
                _entries[key] = entry;
            }

            entry.LastUsed = time.GetTimestamp();
            return entry.Actor;
        }
    }

    /// <summary>What an actor must remember is in its record, so a new one can take its place.</summary>
    public void DropIdle(TimeSpan age, Func<TActor, bool> mayDrop)
    {
        lock (_lock)
        {
            foreach ((string key, Entry entry) in _entries)
            {
                if (time.GetElapsedTime(entry.LastUsed) >= age && mayDrop(entry.Actor))
                {
                    _entries.Remove(key);
                }
            }
        }
    }

    public Task CloseAllAsync()
    {
        lock (_lock)
        {
            return Task.WhenAll(_entries.Values.Select(entry => entry.Actor.CloseAsync()).ToList());
        }
    }

    private sealed class Entry(TActor actor)
    {
        public TActor Actor => actor;

        public long LastUsed { get; set; }
    }
}
