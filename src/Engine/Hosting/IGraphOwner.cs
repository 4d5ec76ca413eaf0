using Coterie.Contracts.Storage;

namespace Coterie.Engine.Hosting;

/// <summary>
/// The versions of one graph. A version is made in three steps: the intent, the blocks, and the commit. A crash at any point leaves
/// all or nothing. A commit may be repeated, and answers null if its write was given up for lost, as can happen while engines come and go.
/// </summary>
public interface IGraphOwner
{
    /// <param name="version">Null for the latest.</param>
    Task<GraphInfo> GetAsync(int? version);

    /// <summary>Oldest first. Empty if there is no such graph.</summary>
    Task<GraphInfo[]> ListVersionsAsync();

    /// <param name="graphId">The <see cref="GraphInfo.Id"/> that the graph must still have.</param>
    Task<GraphLease> LeaseAsync(Guid graphId, int version);

    /// <summary>Starts the lease's term again.</summary>
    Task RenewAsync(GraphLease lease);

    /// <summary>A client's lease as it may be used. Throws if it names anything that is not this graph's.</summary>
    Task<GraphLease> VetAsync(GraphLease lease);

    /// <summary>What the same request made before, if it has been seen. Otherwise throws if its precondition fails already.</summary>
    Task<GraphInfo?> FindReceiptAsync(WriteRequest request);

    /// <param name="import">The id of the import that writes.</param>
    Task IntendAsync(BlockWrite write, Guid import);

    /// <summary>Makes a version of an imported base, with its attributes if it has any.</summary>
    Task<GraphInfo?> CommitAsync(Guid write, GraphFacts facts, WrittenAttributes? attributes, WriteRequest request);

    /// <summary>Makes a version that is the latest with these attributes. Null too after another import or other attributes.</summary>
    /// <param name="numberedAs">The version by whose vertex numbers the rows lie.</param>
    Task<GraphInfo?> CommitAttributesAsync(WrittenAttributes attributes, GraphContent numberedAs, string[] notes, WriteRequest request);

    /// <summary>How more rows are to be read.</summary>
    Task<AppendTarget> GetAppendTargetAsync();

    /// <summary>Makes a version that is the latest with these rows. Null if the graph was imported again since they were read.</summary>
    /// <param name="request">Has a key, so that the call may be repeated.</param>
    Task<GraphInfo?> AppendAsync(RowBatch rows, WriteRequest request);

    /// <param name="graphId">The <see cref="GraphInfo.Id"/> that the graph must still have.</param>
    Task<IndexStatus> GetIndexStatusAsync(Guid graphId, int version);

    /// <summary>Where an index is stored. If it is not yet, this sees to its building, and answers null after a short wait.</summary>
    Task<StoredBundle?> AwaitIndexAsync(Guid index);

    /// <summary>The map of a base's community shards. If it has none yet, this sees to their writing, and answers null.</summary>
    Task<StoredBundle?> FindShardsAsync(Guid storedBase);

    /// <summary>Starts merging, and clearing away what ended writes and dropped versions have left.</summary>
    Task TidyAsync();
}
