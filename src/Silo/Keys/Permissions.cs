using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Engine.Hosting;
using Coterie.Grains.Interfaces;

namespace Coterie.Silo.Keys;

/// <summary>
/// The rules that HTTP and grain calls share. What a key may not see is answered as if it did not exist, and before its role is
/// looked at, so that no answer depends on what other teams have.
/// </summary>
internal static class Permissions
{
    public static void DemandRole(this KeyInfo key, Access needed)
    {
        KeyRole least = needed switch
        {
            Access.None or Access.Read => KeyRole.Read,
            Access.Analyse => KeyRole.Analyse,
            Access.Write => KeyRole.Write,
            _ => KeyRole.Admin,
        };
        if (key.Role < least)
        {
            throw new CoterieException(ErrorCodes.Forbidden, key.Role switch
            {
                KeyRole.Read => "This key allows only reading and searching.",
                KeyRole.Analyse => "This key allows only reading, searching and jobs.",
                _ => "Only a key with the role admin may do this.",
            });
        }
    }

    /// <summary>For what shows the names of all graphs.</summary>
    public static void DemandAllGraphs(this KeyInfo key)
    {
        if (!key.SeesAllGraphs)
        {
            throw new CoterieException(ErrorCodes.Forbidden, "Only a key that may see all graphs may see this.");
        }
    }

    /// <param name="creates">Whether the graph need not exist, so that the caller should be told more.</param>
    public static void DemandGraph(this KeyInfo key, string name, bool creates = false)
    {
        if (key.SeesAllGraphs || key.Sees(GraphName.Checked(name)))
        {
            return;
        }

        CoterieException unknown = GraphName.Unknown(name);
        throw creates ? new(unknown.Code, $"{unknown.Message} This key may use only the names {string.Join(", ", key.Graphs)}.") : unknown;
    }

    /// <summary>A job belongs to the name of its graph, also after that is deleted.</summary>
    /// <param name="deletionKey">The idempotency key of a deletion, which may be repeated when the job is gone.</param>
    public static async Task DemandJobAsync(this KeyInfo key, IPeers peers, string id, string? deletionKey = null)
    {
        if (!key.SeesAllGraphs && !await key.HasJobAsync(peers, id, deletionKey))
        {
            throw JobId.Unknown(id);
        }
    }

    /// <inheritdoc cref="DemandJobAsync"/>
    public static async Task<bool> HasJobAsync(this KeyInfo key, IPeers peers, string id, string? deletionKey) =>
        await peers.Job(JobId.Checked(id)).DescribeAsync() is { } job
            ? key.Sees(job.Graph)
            : deletionKey is not null && await peers.Queue.WasDeletedAsync(id, deletionKey);

    /// <summary>The jobs that a new one starts from or works within.</summary>
    public static async Task DemandEarlierJobsAsync(this KeyInfo key, IPeers peers, JobMethod method)
    {
        string?[] named = [(method as UpdatableMethod)?.From, method.Within?.Split(':')[0]];
        foreach (string id in named.OfType<string>().Where(JobId.IsValid))
        {
            await key.DemandJobAsync(peers, id);
        }
    }
}
