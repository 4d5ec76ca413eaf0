using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>The cheapest ways to do with fewer communities: drop one, or merge it with the one most like it. No two ways touch the same community.</summary>
internal sealed class Removals
{
    private const double LeastLikeness = 0.05;

    private readonly Affiliations _model;
    private readonly List<Removal> _cheapest = [];

    public Removals(Network network, Fit fit, double strengthPrice)
    {
        (_model, EdgeProbability probability, int count) = (fit.Model, new(fit.Background), fit.Model.Communities);
        int[] partners = PairOff(_model);
        Affiliations merged = Merge(partners);
        double[] odds = network.Sum(2 * count, () =>
        {
            (EdgeRates rates, EdgeRates mergedRates, double[] parts) = (new(_model), new(merged), new double[count]);
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (vertex, table) =>
            {
                ReadOnlySpan<int> later = network.Later(vertex);
                ReadOnlySpan<double> all = rates.Of(vertex, later);
                mergedRates.Of(vertex, later);
                for (int i = 0; i < later.Length; i++)
                {
                    (int neighbour, double rate, double before) = (later[i], all[i], probability.LogOdds(all[i]));
                    foreach ((int community, float strength) in _model[neighbour])
                    {
                        parts[community] = strength * rates[community];
                        table[community] += parts[community] > 0 ? Network.Fixed(before - probability.LogOdds(rate - parts[community])) : 0;
                    }

                    foreach ((int community, float strength) in merged[neighbour])
                    {
                        if (partners[community] is >= 0 and int partner && mergedRates[community] > 0)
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

        (double[] burdens, double[] mergedBurdens) = (Burdens(_model, strengthPrice), Burdens(merged, strengthPrice));
        IEnumerable<Removal> drops = Enumerable.Range(0, count).Select(one => new Removal(one, one, odds[one] - burdens[one]));
        IEnumerable<Removal> merges = Enumerable.Range(0, count).Where(one => partners[one] > one).Select(one =>
            new Removal(one, partners[one], odds[count + one] - burdens[one] - burdens[partners[one]] + mergedBurdens[one]));
        HashSet<int> touched = [];
        foreach (Removal removal in drops.Concat(merges).OrderBy(removal => removal.Loss)
            .Where(removal => !touched.Contains(removal.Kept) && !touched.Contains(removal.Gone)))
        {
            // One of two alike communities is cheap to drop only while the other stays.
            touched.UnionWith([removal.Gone, removal.Kept, partners[removal.Gone]]);
            _cheapest.Add(removal);
        }
    }

    /// <summary>What each takes from the likelihood before the rest of the model has adapted, less the price that it saves. In rising order.</summary>
    public IEnumerable<double> Losses => _cheapest.Select(removal => removal.Loss);

    public Affiliations Apply(int count)
    {
        (int[] partners, HashSet<int> gone) = ([.. Enumerable.Repeat(-1, _model.Communities)], []);
        foreach (Removal removal in _cheapest.Take(count))
        {
            gone.Add(removal.Gone);
            if (removal.Kept != removal.Gone)
            {
                (partners[removal.Kept], partners[removal.Gone]) = (removal.Gone, removal.Kept);
            }
        }

        return Merge(partners).Keep(community => !gone.Contains(community));
    }

    private static double[] Burdens(Affiliations model, double strengthPrice) =>
        [.. model.Prices(strengthPrice).Select((price, community) => price + model.PairRates(community))];

    /// <summary>Pairs communities off by the cosine of their columns, the most alike first. −1 for one without a partner.</summary>
    private static int[] PairOff(Affiliations model)
    {
        Dictionary<(int One, int Other), double> cosines = [];
        List<Affiliation> strong = [];
        for (int vertex = 0; vertex < model.Vertices; vertex++, strong.Clear())
        {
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
        foreach (((int one, int other), _) in cosines.Where(pair => pair.Value >= LeastLikeness).OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key))
        {
            if (partners[one] < 0 && partners[other] < 0)
            {
                (partners[one], partners[other]) = (other, one);
            }
        }

        return partners;
    }

    /// <summary>Moves each pair into the column of its first, at the strengths that keep every vertex's expected degree.</summary>
    private Affiliations Merge(int[] partners) => Affiliations.Build(_model.Vertices, _model.Communities, (vertex, row) =>
    {
        foreach (Affiliation entry in _model[vertex])
        {
            if (partners[entry.Community] is not (>= 0 and int partner))
            {
                row.Add(entry);
                continue;
            }

            (int first, double own, double other) = (Math.Min(entry.Community, partner), _model.Totals[entry.Community], _model.Totals[partner]);
            double strength = entry.Strength * own / Math.Sqrt((own * own) + (other * other));
            if (row.FindIndex(earlier => earlier.Community == first) is >= 0 and int place)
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
