using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// The cheapest ways to do with fewer communities: drop one, or merge it with the one most like it. No two ways touch
/// the same community.
/// </summary>
internal sealed class Removals
{
    private const double LeastLikeness = 0.05;

    private readonly Affiliations _model;
    private readonly List<Removal> _cheapest = [];

    public Removals(Network network, Fit fit, double strengthPrice)
    {
        _model = fit.Model;
        int count = fit.Model.Communities;
        int[] partners = PairOff(_model);
        Affiliations merged = Merge(partners);
        double[] odds = SumLostLogOdds(network, new(fit.Background), merged, partners);
        double[] costs = Costs(_model, strengthPrice);
        double[] mergedCosts = Costs(merged, strengthPrice);
        IEnumerable<Removal> drops = Enumerable.Range(0, count).Select(one => new Removal(one, one, odds[one] - costs[one]));
        IEnumerable<Removal> merges = Enumerable.Range(0, count).Where(one => partners[one] > one).Select(one =>
            new Removal(one, partners[one], odds[count + one] - costs[one] - costs[partners[one]] + mergedCosts[one]));
        HashSet<int> touched = [];
        foreach (Removal removal in drops.Concat(merges).OrderBy(removal => removal.Loss)
            .Where(removal => !touched.Contains(removal.Kept) && !touched.Contains(removal.Gone)))
        {
            // One of two alike communities is cheap to drop only while the other stays.
            touched.UnionWith([removal.Gone, removal.Kept, partners[removal.Gone]]);
            _cheapest.Add(removal);
        }
    }

    /// <summary>
    /// What each takes from the likelihood before the rest of the model has adapted, less the price that it saves. In
    /// rising order.
    /// </summary>
    public IEnumerable<double> Losses => _cheapest.Select(removal => removal.Loss);

    public Affiliations Apply(int count)
    {
        int[] partners = [.. Enumerable.Repeat(-1, _model.Communities)];
        HashSet<int> gone = [];
        foreach (Removal removal in _cheapest.Take(count))
        {
            gone.Add(removal.Gone);
            if (removal.Kept != removal.Gone)
            {
                partners[removal.Kept] = removal.Gone;
                partners[removal.Gone] = removal.Kept;
            }
        }

        return Merge(partners).Keep(community => !gone.Contains(community));
    }

    /// <summary>
    /// The log-odds that the edges lose if a community is dropped, for each community. Then follow those that they lose
    /// if it is merged with its partner.
    /// </summary>
    private double[] SumLostLogOdds(Network network, EdgeProbability probability, Affiliations merged, int[] partners)
    {
        int count = _model.Communities;
        return network.Sum(2 * count, () =>
        {
            EdgeRates rates = new(_model);
            EdgeRates mergedRates = new(merged);
            double[] parts = new double[count];
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (vertex, table) =>
            {
                ReadOnlySpan<int> later = network.Later(vertex);
                ReadOnlySpan<double> all = rates.Of(vertex, later);
                mergedRates.Of(vertex, later);
                for (int i = 0; i < later.Length; i++)
                {
                    int neighbour = later[i];
                    double rate = all[i];
                    double before = probability.LogOdds(rate);
                    foreach ((int community, float strength) in _model[neighbour])
                    {
                        parts[community] = strength * rates[community];
                        if (parts[community] > 0)
                        {
                            table[community] += Network.Fixed(before - probability.LogOdds(rate - parts[community]));
                        }
                    }

                    foreach ((int community, float strength) in merged[neighbour])
                    {
                        int partner = partners[community];
                        if (partner >= 0 && mergedRates[community] > 0)
                        {
                            double after = rate - parts[community] - parts[partner] + (strength * mergedRates[community]);
                            table[count + community] += Network.Fixed(before - probability.LogOdds(after));
                        }
                    }

                    foreach (Affiliation entry in _model[neighbour])
                    {
                        parts[entry.Community] = 0;
                    }
                }
            };
        });
    }

    /// <summary>What each community costs: its price, and what it takes from the likelihood if no pair is linked.</summary>
    private static double[] Costs(Affiliations model, double strengthPrice) =>
        [.. model.Prices(strengthPrice).Select((price, community) => price + model.PairRates(community))];

    /// <summary>
    /// Pairs communities off by the cosine of their columns, the most alike first. −1 for one without a partner.
    /// </summary>
    private static int[] PairOff(Affiliations model)
    {
        Dictionary<(int One, int Other), double> cosines = [];
        List<Affiliation> strong = [];
        for (int vertex = 0; vertex < model.Vertices; vertex++)
        {
            strong.Clear();
            foreach ((int community, float strength) in model[vertex])
            {
                // Faint entries add next to nothing to a cosine, and most to the number of pairs.
                if (4 * strength * model.Totals[community] >= model.Squares[community])
                {
                    float share = (float)(strength / Math.Sqrt(model.Squares[community]));
                    foreach (Affiliation other in strong)
                    {
                        (int, int) pair = (Math.Min(community, other.Community), Math.Max(community, other.Community));
                        CollectionsMarshal.GetValueRefOrAddDefault(cosines, pair, out _) += share * other.Strength;
                    }

                    strong.Add(new(community, share));
                }
            }
        }

        int[] partners = [.. Enumerable.Repeat(-1, model.Communities)];
        IEnumerable<(int, int)> mostAlikeFirst = cosines
            .Where(pair => pair.Value >= LeastLikeness)
            .OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key)
            .Select(pair => pair.Key);
        foreach ((int one, int other) in mostAlikeFirst)
        {
            if (partners[one] < 0 && partners[other] < 0)
            {
                partners[one] = other;
                partners[other] = one;
            }
        }

        return partners;
    }

    /// <summary>
    /// Moves each pair into the column of its first, at the strengths that keep every vertex's expected degree.
    /// </summary>
    private Affiliations Merge(int[] partners) => Affiliations.Build(_model.Vertices, _model.Communities, (vertex, row) =>
    {
        foreach (Affiliation entry in _model[vertex])
        {
            int partner = partners[entry.Community];
            if (partner < 0)
            {
                row.Add(entry);
                continue;
            }

            int first = Math.Min(entry.Community, partner);
            double own = _model.Totals[entry.Community];
            double other = _model.Totals[partner];
            double strength = entry.Strength * own / Math.Sqrt((own * own) + (other * other));
            int place = row.FindIndex(earlier => earlier.Community == first);
            if (place >= 0)
            {
                row[place] = Affiliation.Of(first, row[place].Strength + strength);
            }
            else
            {
                row.Add(Affiliation.Of(first, strength));
            }
        }
    });

    private readonly record struct Removal(int Kept, int Gone, double Loss);
}
