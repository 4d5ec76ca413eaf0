using Coterie.Contracts.Jobs;
using Coterie.Engine.Hosting;
using Orleans.Serialization.Invocation;

namespace Coterie.Silo.Keys;

/// <summary>
/// A grain client makes up the id of its job, so a refusal would tell it that another team has that id. The job of a key that
/// does not see all graphs therefore gets an id that follows from the key's name too, and the made-up one is that key's alias for it.
/// </summary>
internal static class JobAliases
{
    /// <summary>The id of the job that a key means when it calls the grain of this id.</summary>
    /// <param name="submits">Whether the job need not exist yet.</param>
    public static async Task<string> ResolveAsync(KeyInfo key, IPeers peers, string id, bool submits, string? deletionKey)
    {
        if (await key.HasJobAsync(peers, id, deletionKey))
        {
            return id;
        }

        string own = JobId.ForKey(key.Name!, id);
        bool isMeant = await key.HasJobAsync(peers, own, deletionKey) || (submits && await peers.Job(own).DescribeAsync() is null);
        return isMeant ? own : throw JobId.Unknown(id);
    }

    /// <summary>Has the call passed on to another job's grain when it is invoked.</summary>
    public static void Redirect(IIncomingGrainCallContext call, IGrainFactory grains, string id) =>
        call.Request.SetTarget(new Target(grains.GetGrain(call.InterfaceMethod.DeclaringType!, id)));

    private sealed class Target(IGrain grain) : ITargetHolder
    {
        public object GetTarget() => grain;

        public object? GetComponent(Type componentType) => null;
    }
}
