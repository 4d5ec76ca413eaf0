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
/// strengths F ≥ 0 and ε = 1/n.</para>
/// <para>Guarantees: once there is a model with K communities, its likelihood never falls. The answer does not depend
/// on threads, workers or crashes.</para>
/// <para>Cost: a round takes the edges times the communities of a vertex, whatever K is. A worker holds its share of
/// the edges and all of the sparse F.</para>
/// </summary>
public static class BigClamKernel
{
    /// <summary>
    /// Beside Leiden's needs: up to three parts of the graph at once, and the few models that are in hand or in the
    /// state.
    /// </summary>
    public static long EstimateMemory(JobSize size) =>
        LouvainKernel.EstimateMemory(size) + (24 * size.Edges / size.Workers) + (size.Vertices * (160 + (48 * size.Threads)))
        + (48 * Math.Min(size.Vertices + (size.Edges / 4), RowLikelihood.MostSlots * size.Vertices));

    /// <summary>Only the leader is sure to get the answer.</summary>
    /// <param name="communities">Null to choose.</param>
    /// <param name="threshold">The least strength of a member. Null for the paper's, together with
    /// <see cref="Substantial"/>.</param>
    public static FittedCover? Run(JobContext job, int? communities, double? threshold)
    {
        return Run(job, communities, share: 1, Finish);

        FittedCover Finish(ResumableStage stage, Fitter fitter, Fit fit)
        {
            Affiliations model = threshold is null ? Substantial(fit.Model) : fit.Model;
            double least = threshold ?? Threshold(fitter.Network);
            Affiliations members = model.Map(model.Communities, (_, entry) => entry.Strength >= least ? entry : default);
            Group[] groups = Covers.Columns(members, withStrengths: true);
            return new(Covers.Complete(fitter.Network.Job, groups), fit.Likelihood, fit.Background, least);
        }
    }

    /// <param name="share">The share of the job's progress that the fit takes. The rest goes to
    /// <paramref name="finish"/>.</param>
    internal static FittedCover? Run(
        JobContext job, int? communities, double share, Func<ResumableStage, Fitter, Fit, FittedCover> finish)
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

        ResumableStage all = new(network.Job, "affiliations/", job.RandomSeed);
        ResumableStage partitioning = all.Part("resolution", 0.02, 0.15) with { Label = "partitioning" };
        StrengthFitter fitter = new(network, CandidateCommunities.FitResolution(partitioning, network, start: 1, runs: 8));
        Fit fit = Fit(all.Part("bigclam", 0.15, share), fitter, communities);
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

    /// <summary>
    /// The entries that are worth a third of their vertex's expected edges, or a quarter of a typical member's strength.
    /// The paper's threshold alone sinks as a graph grows, until a couple of stray edges make a member.
    /// </summary>
    internal static Affiliations Substantial(Affiliations model) => model.Map(model.Communities, (vertex, entry) =>
    {
        double all = 0;
        double edges = entry.Strength * model.Totals[entry.Community];
        foreach (Affiliation other in model[vertex])
        {
            all += other.Strength * model.Totals[other.Community];
        }

        return 3 * edges >= all || 4 * edges >= model.Squares[entry.Community] ? entry : default;
    });

    /// <summary>
    /// Two members are linked at least as often as any two vertices. A complete graph is taken to lack half an edge.
    /// </summary>
    private static double Threshold(Network network) =>
        Affiliation.StrengthFor(Math.Min(network.Edges, network.Pairs - 0.5) / network.Pairs);

    private static Fit Fit(ResumableStage stage, StrengthFitter fitter, int? communities)
    {
        double shareForChoosing = communities is null ? 0.75 : 0.5;
        ResumableStage start = stage.Part("start", 0, shareForChoosing / 2) with { Label = "starting" };
        ResumableStage choice = stage.Part("choice", shareForChoosing / 2, shareForChoosing);
        int count = communities ?? choice.Once<int>(() => [ChooseCount()])[0];
        stage = stage with { Label = $"fitting {count} communities" };
        Fit rough = fitter.Exchange(
            stage.Part("exchange", shareForChoosing, 0.9),
            resizing => fitter.Resize(resizing, _ => fitter.Start(start, communities), count));
        stage.Job.State.Remove(start.Key);
        return fitter.Ascend(stage.Part("ascent", 0.9, 1), rough.Model, rough.Background, Fitter.Fine);

        int ChooseCount()
        {
            int worthTheirPrice = fitter.Start(start).Model.Communities;
            return new CommunityCount(choice, fitter.Network, fitter.Resolution).Choose(Math.Max(1, worthTheirPrice));
        }
    }
}
