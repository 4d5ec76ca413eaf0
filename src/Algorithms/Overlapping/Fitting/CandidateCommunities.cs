using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Scales;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// Disjoint sets that might become communities, each with its strength and what it would add to a model's likelihood
/// beyond its price.
/// </summary>
internal sealed class CandidateCommunities
{
    public const int None = -1;

    private const int RatesTried = 4;

    private readonly int[] _labels;
    private readonly ScoredSet[] _best;

    /// <param name="labels">Each vertex's set, if it has one.</param>
    public CandidateCommunities(Network network, Fit fit, int[] labels)
    {
        // The sets are numbered afresh from 1, and 0 stands for no set.
        Dictionary<int, int> numbers = new() { [None] = 0 };
        labels = Array.ConvertAll(labels, label => numbers.TryAdd(label, numbers.Count) ? numbers.Count - 1 : numbers[label]);
        int[] sizes = new int[numbers.Count];
        Array.ForEach(labels, label => sizes[label]++);
        double[] edges = network.Sum(sizes.Length, () => (vertex, table) =>
        {
            foreach (int neighbour in labels[vertex] == 0 ? [] : network.Later(vertex))
            {
                table[labels[vertex]] += labels[neighbour] == labels[vertex] ? Network.Fixed(1) : 0;
            }
        });

        // The model may account for some of a set's edges already, so lower rates are tried beside that of its density.
        double[] strengths = [.. edges.Select((inner, label) => Affiliation.StrengthFor(inner / (Pairs(label) + 0.5)))];
        EdgeProbability probability = new(fit.Background);
        double[] odds = fit.Model.Communities == 0
            ? [.. Enumerable.Range(0, RatesTried * sizes.Length).Select(OddsInEmptyModel)]
            : network.Sum(RatesTried * sizes.Length, PrepareOdds);
        _labels = labels;
        IEnumerable<int> withEdges = Enumerable.Range(0, sizes.Length).Where(label => edges[label] > 0);
        _best = [.. withEdges.Select(AtBestRate).OrderByDescending(set => set.Gain)];

        ScoredSet AtBestRate(int label) => Enumerable.Range(RatesTried * label, RatesTried)
            .Select(cell =>
                new ScoredSet(label, Math.Sqrt(Rate(cell)), odds[cell] - (Rate(cell) * Pairs(label)) - Price(label, odds[cell])))
            .MaxBy(set => set.Gain);

        double OddsInEmptyModel(int cell) =>
            edges[cell / RatesTried] * (probability.LogOdds(Rate(cell)) - probability.LogOdds(0));

        double Pairs(int label) => sizes[label] * (sizes[label] - 1.0) / 2;

        // Where the model half accounts for the edges, a spanning tree of them gains less than the full price.
        double Price(int label, double gained) => Math.Min(fit.Model.PriceOf(sizes[label]), gained * sizes[label] / edges[label]);

        // Each set has a cell for each rate tried, and each rate is half the one before.
        double Rate(int cell) => strengths[cell / RatesTried] * strengths[cell / RatesTried] / (1 << (cell % RatesTried));

        Action<int, long[]> PrepareOdds()
        {
            EdgeRates rates = new(fit.Model);
            return (vertex, table) =>
            {
                foreach (int neighbour in labels[vertex] == 0 ? [] : network.Later(vertex))
                {
                    if (labels[neighbour] == labels[vertex])
                    {
                        double rate = rates.Of(vertex, neighbour);
                        double before = probability.LogOdds(rate);
                        for (int cell = RatesTried * labels[vertex]; cell < RatesTried * (labels[vertex] + 1); cell++)
                        {
                            table[cell] += Network.Fixed(probability.LogOdds(rate + Rate(cell)) - before);
                        }
                    }
                }
            };
        }
    }

    /// <summary>How many of the sets have an edge.</summary>
    public int Count => _best.Length;

    /// <summary>In falling order.</summary>
    public IEnumerable<double> Gains => _best.Select(set => set.Gain);

    /// <summary>Two iterations of Leiden.</summary>
    public static int[] Partition(ResumableStage stage, Network network, double resolution) => stage.Once(() =>
    {
        Multilevel passes = new(network.Job, network.Graph);
        Modularity objective = new(resolution);
        int[] first = stage.Part("first").Once(() => Top(passes.Run(objective, PassKind.Refining, start: null, stage.Seed)));
        return Top(passes.Run(objective, PassKind.Refining, first, stage.Seed + 1));

        static int[] Top(Solution solution) => solution.Levels.TopLabels();
    });

    /// <summary>
    /// Takes out of each part, twice, the vertices with under half its mean inner degree. Leiden has to put those
    /// somewhere.
    /// </summary>
    public static int[] Trim(Network network, int[] labels)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            int first = network.Graph.Rows.First;
            int[] before = labels;
            int[] inner = new int[network.Graph.Rows.End - first];
            network.ForRanges((_, from, end) =>
            {
                for (int vertex = from; vertex < end; vertex++)
                {
                    foreach (int neighbour in network[vertex])
                    {
                        inner[vertex - first] += before[neighbour] == before[vertex] ? 1 : 0;
                    }
                }
            });
            int[] degrees = network.Job.Team.Gather(inner);
            (long Size, long Volume)[] parts = new (long, long)[labels.Length];
            foreach ((int vertex, int label) in labels.Index().Where(member => member.Item != None))
            {
                parts[label] = (parts[label].Size + 1, parts[label].Volume + degrees[vertex]);
            }

            labels = [.. labels.Select((label, vertex) => label != None && IsWellAttached(vertex, label) ? label : None)];

            bool IsWellAttached(int vertex, int label) => 2 * degrees[vertex] * parts[label].Size > parts[label].Volume;
        }

        return labels;
    }

    /// <summary>As <see cref="ResolutionFit"/> does, but more roughly.</summary>
    public static double FitResolution(ResumableStage stage, Network network, double start, int runs) => stage.Once<double>(() =>
    {
        Multilevel passes = new(network.Job, network.Graph);
        double resolution = start;
        double before = 0;
        for (int run = 0; run < runs && Math.Abs(resolution - before) > 0.1 * before; run++)
        {
            before = resolution;
            resolution = stage.Round(run).Once<double>(() =>
            {
                Hierarchy levels = passes.Run(new Modularity(before), PassKind.Refining, start: null, stage.Seed + run).Levels;
                return [ResolutionFit.Fit(levels.Figures[^1], ResolutionFit.Whole) ?? before];
            })[0];
        }

        return [resolution];
    })[0];

    /// <summary>The model with the best so many sets as new communities.</summary>
    public Affiliations AddTo(Affiliations model, int count)
    {
        Affiliation[] ofLabel = new Affiliation[_labels.Length + 1];
        int communities = model.Communities;
        foreach (ScoredSet set in _best.Take(count))
        {
            ofLabel[set.Label] = Affiliation.Of(communities++, set.Strength);
        }

        return Affiliations.Build(model.Vertices, communities, (vertex, row) =>
        {
            row.AddRange(model[vertex]);
            row.Add(row.Count < RowLikelihood.MostSlots ? ofLabel[_labels[vertex]] : default);
        });
    }

    private readonly record struct ScoredSet(int Label, double Strength, double Gain);
}
