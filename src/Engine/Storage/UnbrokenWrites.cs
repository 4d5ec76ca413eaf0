namespace Coterie.Engine.Storage;

/// <summary>
/// Tells which writes under way have met no break of the store. After a break the store may hold a write's intent and its later blocks,
/// but not the earlier ones, so the write must not be committed. One that began before this object did is judged from then.
/// </summary>
internal sealed class UnbrokenWrites(EnvelopeStore store)
{
    private readonly long _breaksAtFirst = store.Breaks;
    private readonly Dictionary<Guid, long> _breaksAtBeginning = [];

    public void Begin(Guid write) => _breaksAtBeginning.TryAdd(write, store.Breaks);

    public bool Includes(Guid write) => _breaksAtBeginning.GetValueOrDefault(write, _breaksAtFirst) == store.Breaks;

    public void ForgetAll() => _breaksAtBeginning.Clear();

    /// <summary>Forgets all other writes.</summary>
    public void KeepOnly(IEnumerable<Guid> underWay)
    {
        foreach (Guid write in _breaksAtBeginning.Keys.Except(underWay).ToList())
        {
            _breaksAtBeginning.Remove(write);
        }
    }
}
