using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

internal static class GrainCalls
{
    /// <summary>Inside a silo, Orleans's failures have already been turned into the engine's.</summary>
    public static Retry Retry { get; } = new(IsTransient);

    public static bool IsTransient(Exception error) => error is OrleansException || TransientException.Covers(error);

    public static IGraphGrain Graph(this IGrainFactory grains, string name) => grains.GetGrain<IGraphGrain>(GraphName.Checked(name));

    public static IIndexGrain Index(this IGrainFactory grains, string name) => grains.GetGrain<IIndexGrain>(GraphName.Checked(name));

    public static IRetentionGrain Retention(this IGrainFactory grains, string name) => grains.Graph(name).AsReference<IRetentionGrain>();

    public static IJobGrain Job(this IGrainFactory grains, string id) => grains.GetGrain<IJobGrain>(JobId.Checked(id));
}
