using Coterie.Contracts.Storage;

namespace Coterie.Engine.Versions;

/// <summary>A lease names stored data, and a client could name any. So the owner vouches for one before it is used.</summary>
public partial class GraphOwner
{
    /// <summary>The lease as it may be used. Throws if it names anything that is not this graph's.</summary>
    public async Task<GraphLease> VetAsync(GraphLease lease)
    {
        GraphRecord record = await _record.ReadAsync();
        GraphContent content = lease.Content;
        GraphContent? kept = record.History?.Find(lease.Version) is null ? null : record.History.ContentOf(lease.Version);
        if (_leases.ContentsOf(lease.Version).Append(kept).Any(given => given is not null && IsCopy(content, given)))
        {
            return lease;
        }

        // An earlier owner may have given it, for a version that has since been merged or deleted.
        BlockWrite[] own = [.. record.History?.WritesExcept([]) ?? [], .. record.Garbage];
        bool IsOwn(Guid id) => Array.Exists(own, write => write.Id == id);
        bool isKnown = IsOwn(content.Base)
            && IsOwn(content.Attributes ?? content.Base)
            && Array.TrueForAll(content.Layers, layer => IsOwn(layer.Write))
            && (content.Index is not { } index || record.History?.FindIndex(index.Id) is not null);
        if (!isKnown)
        {
            throw record.History is null
                ? Unknown()
                : new CoterieException(ErrorCodes.UnknownVersion, $"The lease is not one on a version of '{Name}'; get the graph again.");
        }

        // Neither the branch nor the import can be checked, and caches are shared by them.
        Guid import = record.History?.Bases.FirstOrDefault(part => part.Write.Id == content.Base)?.Import ?? content.Base;
        return lease with { Content = content with { Branch = null, Import = import } };
    }

    /// <summary>A client of 0.1.109 drops the branch and the index.</summary>
    private static bool IsCopy(GraphContent sent, GraphContent given) =>
        (sent.Base, sent.Import, sent.Attributes) == (given.Base, given.Import, given.Attributes)
        && sent.Layers.SequenceEqual(given.Layers)
        && (sent.Branch is null || sent.Branch == given.Branch)
        && (sent.Index is null || sent.Index == given.Index);
}
