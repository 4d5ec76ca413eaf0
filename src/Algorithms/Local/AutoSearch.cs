using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local;

/// <param name="Score">Null if no set stood out, and the answer is the seeds' neighbourhood.</param>
/// <param name="Alternatives">Other plausible sets, the best first.</param>
public readonly record struct AutoFigures(double? Score, IReadOnlyList<(int[] Members, double Score)> Alternatives);

/// <summary>
/// The group that the seeds most likely belong to, with nothing to tune.
/// <para>Objective: the set with the best <see cref="Candidate.Score"/> among those that a two-block model settles on
/// from starts of many sizes (<see cref="CandidateFinder"/>). Weights may mark the groups or be mere noise, so a
/// weighted graph is searched with and without them.</para>
/// <para>Guarantees: the set holds the seeds, and every member reaches one inside it. Scaling all weights changes nothing.</para>
/// <para>Cost: one personalised PageRank, then up to two million steps; far fewer when one group is plain to see.</para>
/// </summary>
public sealed class AutoSearch
{
    private const int MostAlternatives = 4;

    // A set adds nothing beside a better one unless it is of another scale, or mostly elsewhere.
    private const double ScaleRatio = 1.7;
    private const double MostOverlap = 0.3;

    private readonly WeightingPass _withWeights = new(SearchWeighting.Tempered);
    private readonly WeightingPass _withoutWeights = new(SearchWeighting.Ignored);

    public async ValueTask<Found<AutoFigures>> RunAsync(Search search)
    {
        List<Candidate> found = [.. await _withWeights.FindAsync(search)];
        if (search.Graph.Weighted && !search.Effort.Exhausted)
        {
            found.AddRange(await _withoutWeights.FindAsync(search));
        }

        List<Candidate> scales = ChooseScales(found, search);
        Candidate? best = scales.FirstOrDefault();
        AutoFigures figures = new(best?.Score, [.. scales.Skip(1).Select(other => (other.Members, other.Score))]);
        int[] members = best?.Members ?? Neighbourhood(_withWeights.Vicinity);
        if (members.Length > search.MaxSize)
        {
            return new(await TrimAsync(members, search), Ending.LimitReached, figures);
        }

        return new(members, search.Effort.Exhausted ? Ending.LimitReached : Ending.Complete, figures);
    }

    /// <summary>The best set, followed by the plausible ones that differ enough from all better ones.</summary>
    private static List<Candidate> ChooseScales(List<Candidate> found, Search search)
    {
        List<Candidate> scales = [];
        IEnumerable<Candidate> beyondSeeds = found.Where(set => set.Members.Length > search.Seeds.Length);
        foreach (Candidate candidate in beyondSeeds.OrderByDescending(set => set.Score))
        {
            if (scales.Count == 0 || (scales.Count <= MostAlternatives && IsAlternative(candidate)))
            {
                scales.Add(candidate);
            }
        }

        return scales;

        bool IsAlternative(Candidate candidate) =>
            candidate.IsPlausible
            && candidate.Members.Length <= search.MaxSize
            && scales.TrueForAll(better => Differs(better.Members, candidate.Members));
    }

    private static bool Differs(int[] first, int[] second) =>
        Math.Max(first.Length, second.Length) >= ScaleRatio * Math.Min(first.Length, second.Length)
        || first.Count(vertex => Array.BinarySearch(second, vertex) >= 0) <= MostOverlap * Math.Min(first.Length, second.Length);

    private static int[] Neighbourhood(Vicinity vicinity)
    {
        List<int> slots = [.. vicinity.Seeds];
        vicinity.Seeds.ForEach(seed => slots.AddRange(vicinity.Around(seed)));
        return [.. slots.Distinct().Select(slot => vicinity.Slots[slot]).Order()];
    }

    /// <summary>Fits a group to the size limit, by growing the seeds inside it by the best-linked vertex.</summary>
    private static async ValueTask<int[]> TrimAsync(int[] group, Search search)
    {
        double[] links = new double[group.Length];
        bool[] taken = new bool[group.Length];
        PriorityQueue<int, (double MinusLinks, uint TieBreak)> waiting =
            new(search.Seeds.Select(seed => (Array.BinarySearch(group, seed), (double.NegativeInfinity, 0u))));
        List<int> members = [];
        while (members.Count < search.MaxSize && waiting.TryDequeue(out int next, out _))
        {
            if (taken[next])
            {
                continue;
            }

            taken[next] = true;
            members.Add(group[next]);
            await search.Graph.LoadRowsAsync(group.AsSpan(next, 1));
            ReadOnlySpan<int> row = search.Effort.Exhausted ? [] : search.Graph.Neighbours(group[next]);
            for (int i = 0; i < row.Length; i++)
            {
                int other = Array.BinarySearch(group, row[i]);
                if (other >= 0 && !taken[other])
                {
                    links[other] += search.Graph.Weighted ? search.Graph.Weights(group[next])[i] : 1;
                    waiting.Enqueue(other, (-links[other], search.TieBreak(row[i])));
                }
            }

            search.Effort.Spend((long)Effort.StepsPerVertex * row.Length);
        }

        return [.. members.Order()];
    }

    /// <summary>A search for candidates under one reading of the weights.</summary>
    private sealed class WeightingPass
    {
        private readonly CandidateFinder _finder;

        public WeightingPass(SearchWeighting weighting)
        {
            Vicinity = new(weighting);
            _finder = new(Vicinity);
        }

        public Vicinity Vicinity { get; }

        public async ValueTask<IReadOnlyCollection<Candidate>> FindAsync(Search search)
        {
            await Vicinity.StartAsync(search);
            await _finder.FindAsync();
            return _finder.Found;
        }
    }
}
