using Coterie.Algorithms.Global;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping;

/// <param name="LogLikelihood">Null for a graph without edges, as are the other figures.</param>
/// <param name="Background">ε: the chance of an edge between vertices that share no community.</param>
/// <param name="Threshold">The least strength of a member.</param>
public sealed record FittedCover(
    Cover Cover, double? LogLikelihood = null, double? Background = null, double? Threshold = null);

/// <summary>
/// BigCLAM (Yang and Leskovec, "Overlapping community detection at scale", 2013).
/// <para>Objective: the likelihood of the graph when u and v are linked with the chance 1 − (1 − ε)exp(−F_u·F_v), for
/// strengths F ≥ 0 and ε = 1/n. <see cref="ModelSearch"/> decides which communities it is raised for.</para>
/// <para>Guarantees: once the start is chosen and has K communities, the likelihood never falls. The answer does not depend
/// on threads, workers or crashes.</para>
/// <para>Cost: a round takes the edges times the communities of a vertex, whatever K is, and one start takes a run
/// of Infomap. A worker holds its share of the edges and all of the sparse F.</para>
/// </summary>
public static class BigClamKernel
{
    private const string StatePrefix = "affiliations/";

    /// <summary>
    /// Beside Leiden's needs: up to three parts of the graph at once, and the few models that are in hand or in the
    /// state.
    /// </summary>
    public static long EstimateMemory(JobSize size) =>
        LouvainKernel.EstimateMemory(size) + (24 * size.Edges / size.Workers) + (size.Vertices * (160 + (48 * size.Threads)))
        + (56 * Math.Min(size.Vertices + (size.Edges / 4), RowLikelihood.MostSlots * size.Vertices));

    /// <summary>Only the leader is sure to get the answer.</summary>
    /// <param name="communities">Null to choose.</param>
    /// <param name="threshold">The least strength of a member. Null to let <see cref="Members"/> decide.</param>
    public static FittedCover? Run(JobContext job, int? communities, double? threshold)
    {
        return Run(job, communities, share: 1, (_, fitter, chosen) => Finish(fitter.Network, chosen.Fit));

        FittedCover Finish(Network network, Fit fit)
        {
            Affiliations members = threshold is null
                ? new Members(network, fit.Model).Select(keepsCount: communities is not null)
                : fit.Model.Where((_, entry) => entry.Strength >= threshold);

            // In its home a vertex may be weaker than the paper's threshold.
            double least = threshold ?? members.Entries.Select(entry => (double)entry.Strength).Append(Members.Threshold(network)).Min();
            Group[] groups = Covers.Columns(members, withStrengths: true);
            return new(Covers.Complete(network.Job, groups), fit.Likelihood, fit.Background, least);
        }
    }

    /// <param name="share">The share of the job's progress that the fit takes. The rest goes to
    /// <paramref name="finish"/>.</param>
    internal static FittedCover? Run(
        JobContext job, int? communities, double share, Func<ResumableStage, Fitter, ChosenFit, FittedCover> finish)
    {
        IGraphView stored = job.Host.OpenGraph();
        if (communities > stored.VertexCount)
        {
            throw new JobRefusedException(
                $"communities must be at most the graph's {stored.VertexCount} vertices, not {communities}.", overLimit: false);
        }

        if (stored.EdgeCount == 0)
        {
            return new(Covers.Complete(job, []));
        }

        if (Load(job) is not { } network)
        {
            return null;
        }

        ForgetCheckpointOfEarlierKernel(job.State);
        ResumableStage all = new(network.Job, StatePrefix, job.RandomSeed);
        ResumableStage partitioning = all.Part("resolution", 0.02, 0.15) with { Label = "partitioning" };
        StrengthFitter fitter = new(network, CandidateCommunities.FitResolution(partitioning, network, start: 1, runs: 8));
        ChosenFit fit = new ModelSearch(all.Part("bigclam", 0.15, share), fitter, communities).Run();
        FittedCover found = finish(all.Part("finish", share, 1), fitter, fit);
        long count = found.Cover.Figures[0].Communities;
        if (count < communities)
        {
            job.Host.Note($"Only {count} of the {communities} communities asked for have two or more members.");
        }

        return found;
    }

    /// <summary>The edges without their weights. Null on the workers that a small graph leaves idle.</summary>
    internal static Network? Load(JobContext job)
    {
        job.BeginStage("", 0, 0.02);
        LevelGraph graph = LevelGraph.Load(job);
        if (graph.IsSmall)
        {
            if (!job.Team.Leads)
            {
                return null;
            }

            job = new(job.Host, Team.Solo, job.Threads, job.RandomSeed, job.State)
            {
                LargestSmallGraph = job.LargestSmallGraph,
                MemoryLimit = job.MemoryLimit,
            };
            graph = graph with { Shares = [0, graph.VertexCount] };
        }

        Network network = new(job, graph);
        return graph.Rows.Weights == WeightWords.None ? network : network.Where(() => (_, _) => true);
    }

    /// <summary>A checkpoint of 0.1.109 may be in the middle of a pass that this kernel does not make.</summary>
    private static void ForgetCheckpointOfEarlierKernel(Bundle state)
    {
        if (state.GetValue(StatePrefix + "begun", 0) == 0)
        {
            state.Remove("");
            state.SetValue(StatePrefix + "begun", 1);
        }
    }
}
