using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>What it takes to describe a random walk that crosses each edge once in each direction, in nats.</summary>
/// <param name="Flat">By the map equation (Rosvall and Bergstrom, 2008).</param>
/// <param name="Nested">With a level of larger modules above the communities, if that is shorter.</param>
internal readonly record struct WalkLength(double Flat, double Nested)
{
    // Nothing later mends a module that was split by chance, so a small graph keeps the best of many searches.
    private const long ArcsForRestarts = 3_000_000;
    private const int MostRestarts = 128;
    private const double LeastAgreement = 0.98;

    private static readonly Goal ShortestCode = Goal.Of(default(MapEquation));

    /// <summary>Each vertex's module, as Infomap finds them.</summary>
    public static int[] FindModules(ResumableStage stage, Network network) => stage.Once(() =>
    {
        JobContext part = network.Job.Part(stage.Label, stage.From, stage.To);
        Solution best = network.Graph.IsSmall
            ? Restarts.Best(part, network.Graph, ArcsForRestarts, MostRestarts, stage.Seed, Search)
            : Search(part, stage.Seed);
        return best.Levels.TopLabels();

        Solution Search(JobContext job, long seed) =>
            LeidenIterations.Run(job, network.Graph, ShortestCode, iterations: null, start: null, seed);
    });

    /// <summary>Whether Infomap, started from the vertices' home communities, neither joins nor adds more than a few.</summary>
    public static bool Confirms(Network network, Affiliations model, long seed)
    {
        Multilevel multilevel = new(network.Job.Quietly(), network.Graph);
        int[] modules = ShortestCode.Pass(multilevel, PassKind.Refining, HomesOf(model), seed).Levels.TopLabels();
        int[] commonestHomes =
        [
            .. modules.Index()
                .GroupBy(vertex => vertex.Item, vertex => model[vertex.Index].IsEmpty ? -1 : model.HomeOf(vertex.Index).Community)
                .Where(homes => homes.Count() > 1)
                .Select(homes => homes.CountBy(home => home).MaxBy(home => home.Value).Key),
        ];
        int matched = commonestHomes.Where(home => home >= 0).Distinct().Count();
        return matched >= LeastAgreement * Math.Max(commonestHomes.Length, model.Communities);
    }

    /// <summary>With each vertex in its home community, or alone if it has none.</summary>
    public static WalkLength Of(Network network, Affiliations model, long seed)
    {
        JobContext job = network.Job.Quietly();
        int[] labels = HomesOf(model);
        LevelGraph homes = Aggregation.Once(job, network.Graph, labels, Labels.Renumber(labels));

        // A code need not use communities that only make it longer.
        double whole = MapEquation.Codelength(network.Graph, quality: 0);
        double flat = MapEquation.Codelength(network.Graph, ShortestCode.Quality(job, homes));
        double nested = flat - (SavingOnIndex(job, homes, seed) * homes.Cut / homes.Volume);
        double natsPerBit = Math.Log(2) * network.Graph.Arcs;
        return new(natsPerBit * Math.Min(flat, whole), natsPerBit * Math.Min(nested, whole));
    }

    /// <summary>Labels each home community by its first member.</summary>
    private static int[] HomesOf(Affiliations model)
    {
        int[] firstMembers = [.. Enumerable.Repeat(-1, model.Communities)];
        int[] labels = Labels.Singletons(model.Vertices);
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (!model[vertex].IsEmpty)
            {
                ref int first = ref firstMembers[model.HomeOf(vertex).Community];
                first = first < 0 ? vertex : first;
                labels[vertex] = first;
            }
        }

        return labels;
    }

    /// <summary>The bits that larger modules save each time the walk enters a community.</summary>
    private static double SavingOnIndex(JobContext job, LevelGraph communities, long seed)
    {
        if (communities.Arcs == 0)
        {
            return 0;
        }

        // Grouping the entries of the index is the same problem, with exits for strengths. One module has the quality 0.
        LevelGraph entries = communities.WithoutInsides(job.Team);
        return Math.Max(0, LeidenIterations.Run(job, entries, ShortestCode, iterations: 1, start: null, seed).Quality);
    }
}
