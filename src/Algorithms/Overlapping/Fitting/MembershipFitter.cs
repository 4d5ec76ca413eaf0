using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>Fits the affiliation model, in which all members of a community have one strength, and ε is fitted too.</summary>
/// <param name="relaxed">BigCLAM's answer.</param>
internal sealed class MembershipFitter(Network network, double resolution, Affiliations relaxed)
    : Fitter(network, resolution, strengthPrice: 0)
{
    private const int MostEstimates = 200;

    /// <summary>
    /// Fits every p and ε by expectation and maximisation: a community has made an edge of chance P with the chance
    /// p/P.
    /// </summary>
    public Fit Estimate(Affiliations members, double background, double tolerance)
    {
        Affiliations model = members.Keep(community => members.Sizes[community] > 1);

        // From a chance next to 0 or 1 the steps would be tiny.
        double[] chances =
        [
            .. Strengths(model).Select(strength => Math.Clamp(1 - Math.Exp(-strength * strength), 1e-4, 0.999)),
            background,
        ];
        double[] pairs = [.. model.Sizes.Select(size => size * (size - 1.0) / 2), Network.Pairs];
        for (int step = 0; step < MostEstimates; step++)
        {
            double[] before = chances;
            double[] made = Network.Sum(chances.Length, () => PrepareExpectation(model, before));
            chances = [.. made.Select((edges, community) => Math.Min(edges / pairs[community], 1 - 1e-9))];

            // With ε at 0 no vertex could leave a community in which it has an edge.
            chances[^1] = Math.Clamp(chances[^1], 0.5 / Network.Pairs, 0.5);
            if (chances.Zip(before).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance * Math.Sqrt(pair.Second)))
            {
                break;
            }
        }

        Affiliation[] entries =
            [.. chances.Select((chance, community) => Affiliation.Of(community, Affiliation.StrengthFor(chance)))];
        Affiliations fitted = model.Map(model.Communities, (_, entry) => entries[entry.Community]);
        return Network.Measure(fitted.Keep(community => fitted.Sizes[community] > 0), chances[^1]);
    }

    /// <summary>Whether giving each vertex an expected degree of its own would gain less than it costs (Schwarz, 1978).</summary>
    public bool ExplainsDegrees(Fit fit)
    {
        double[] chances = Array.ConvertAll(Strengths(fit.Model), strength => 1 - Math.Exp(-strength * strength));
        double gain = 0;
        double price = 0;
        foreach ((int vertex, long degree) in Network.Graph.Strengths.Index().Where(vertex => vertex.Item > 0))
        {
            double expected = fit.Background * (Network.Vertices - 1);
            foreach (Affiliation entry in fit.Model[vertex])
            {
                expected += chances[entry.Community] * (fit.Model.Sizes[entry.Community] - 1);
            }

            gain += (degree * Math.Log(degree / expected)) - (degree - expected);
            price += Math.Log(degree) / 2;
        }

        return gain <= price;
    }

    protected override Fit Adopt(Affiliations model, double background) => Estimate(model, background, 3e-3);

    protected override double Objective(Fit fit) => fit.Likelihood - fit.Model.Sizes.Sum(size => fit.Model.PriceOf(size));

    protected override IRowChooser CreateChooser(Fit fit, long seed) =>
        new MembershipChooser(
            Strengths(fit.Model), new(fit.Background), vertex => SplitMix.Below(1 << fit.Setbacks, seed, vertex) == 0);

    /// <summary>BigCLAM sees a community inside another only as stronger members, so those are candidates too.</summary>
    protected override IEnumerable<int[]> Candidates(ResumableStage stage, Fit fit, int round) =>
        base.Candidates(stage, fit, round).Append([.. Enumerable.Range(0, relaxed.Vertices).Select(FirstStrongCommunity)]);

    /// <summary>The first community in which the vertex is stronger than a typical member.</summary>
    private int FirstStrongCommunity(int vertex) => relaxed[vertex].ToArray()
        .Where(entry => entry.Strength * relaxed.Totals[entry.Community] > relaxed.Squares[entry.Community])
        .Select(entry => entry.Community)
        .FirstOrDefault(CandidateCommunities.None);

    /// <summary>
    /// The expectation step: credits each edge to the communities that could have made it, and to ε, which comes last.
    /// </summary>
    private Action<int, long[]> PrepareExpectation(Affiliations model, double[] chances)
    {
        EdgeRates own = new(model);
        int[] shared = new int[RowLikelihood.MostSlots + 1];
        return (vertex, table) =>
        {
            foreach (int neighbour in Network.Later(vertex))
            {
                int count = 0;
                double miss = 1 - chances[^1];
                shared[count++] = chances.Length - 1;
                foreach (Affiliation entry in own.Of(vertex, neighbour) > 0 ? model[neighbour] : [])
                {
                    if (own[entry.Community] > 0)
                    {
                        shared[count++] = entry.Community;
                        miss = miss * (1 - chances[entry.Community]);
                    }
                }

                foreach (int community in shared.AsSpan(0, count))
                {
                    table[community] += Network.Fixed(chances[community] / (1 - miss));
                }
            }
        };
    }

    private static double[] Strengths(Affiliations model) =>
        [.. model.Totals.Select((total, community) => total / model.Sizes[community])];
}
