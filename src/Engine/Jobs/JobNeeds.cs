using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Methods;
using Coterie.Engine.Results;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Jobs;

/// <summary>What a job needs of the engines that run it: memory on each, and kernels that know its method and options.</summary>
internal sealed class JobNeeds(EngineContext engine)
{
    private const int KernelsForGivenCommunities = 3;
    private const int FormatForNewerJobs = 2;

    /// <summary>The method or the option that kernels of this version do not know, or null.</summary>
    public static string? FindUnknown(JobMethod method, int kernels)
    {
        MethodAttribute declared = OptionSet.Of(method.GetType()).Method!;
        if (GivenCommunities.Of(method) is not null && kernels < KernelsForGivenCommunities)
        {
            return "--from FILE";
        }

        return declared.Kernels > kernels
            ? $"--method {declared.Name}"
            : OptionSet.Changed(method).FirstOrDefault(changed => changed.Option.Declared.Kernels > kernels).Option?.Flag;
    }

    /// <summary>A job with a method or an option that 0.1.109 lacks is stored in a format that the release refuses by name.</summary>
    public static int FormatOf(JobRecord job) =>
        job.Spec is { } spec && FindUnknown(spec.ToMethod(), EngineVersion.First.Kernels) is not null
            ? FormatForNewerJobs
            : Envelope.FirstFormat;

    /// <summary>Refuses a job that the oldest live kernels do not know.</summary>
    public void CheckKernels(JobMethod method)
    {
        LevelChoice.Check(method);
        if (engine.Membership.FindLineup() is { } lineup && FindUnknown(method, lineup.Kernels) is { } unknown)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"Some silos of the cluster are too old for {unknown}; try again when all are upgraded.");
        }
    }

    /// <summary>The memory that the job needs on each of the live engines. Refuses a job that needs more than they have.</summary>
    /// <param name="scope">Null for a job on the whole graph.</param>
    public async Task<long> AdmitAsync(GraphLease lease, JobMethod method, ScopeSize? scope)
    {
        int workers = Math.Max(1, engine.Membership.LiveAddresses().Length);
        long need = await EstimateMemoryAsync(lease, method, scope, workers);
        return need <= engine.Settings.JobMemory ? need : throw new CoterieException(
            ErrorCodes.LimitExceeded,
            $"The job needs about {Quantities.FormatBytes(need)} on {(workers == 1 ? "its one silo" : $"each of {workers} silos")}, " +
            $"and the limit --job-memory is {Quantities.FormatBytes(engine.Settings.JobMemory)}.");
    }

    public async Task<long> EstimateMemoryAsync(GraphLease lease, JobMethod method, ScopeSize? scope, int workers)
    {
        Totals graph = await engine.Opener.ReadTotalsAsync(lease.Content);
        int threads = engine.Settings.ThreadCount;
        JobSize size = new(scope?.Vertices ?? graph.Vertices, scope?.Edges ?? graph.Edges, graph.Weighted, workers, threads);
        return JobKernels.EstimateMemory(method, size) + (scope?.Bytes ?? 0);
    }
}
