using Coterie.Contracts.Errors;
using Coterie.Engine.Sharding;

namespace Coterie.Engine.Hosting;

/// <summary>
/// How the stateful parts of the engine reach each other. The host keeps one instance of each part, and runs it on a scheduler
/// that does one thing at a time; calls interleave only where they await. In a cluster a part may be on any machine.
/// A call fails with a <see cref="TransientException"/> if its target has gone away.
/// </summary>
public interface IPeers
{
    IGraphCatalog Catalog { get; }

    IJobScheduler Queue { get; }

    ILedger Ledger { get; }

    IGraphOwner Graph(string name);

    IJobOwner Job(string id);

    /// <param name="address">One that <see cref="IMembership"/> gives.</param>
    IWorker Worker(string address);

    /// <inheritdoc cref="Worker"/>
    IShardHolder ShardHolder(string address);

    /// <summary>False once no more blocks can come from this import.</summary>
    Task<bool> IsImportingAsync(Guid import);
}

/// <summary>A record store cannot list its keys, so a graph's name is added here before anything is stored for it.</summary>
public interface IGraphCatalog
{
    Task AddAsync(string name);

    Task RemoveAsync(string name);
}
