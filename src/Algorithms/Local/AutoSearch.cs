using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Local.Diffusion;
using Coterie.Algorithms.Local.Growth;

namespace Coterie.Algorithms.Local;

/// <param name="Score">Null if no set stood out, and the answer is the seeds' neighbourhood.</param>
/// <param name="Alternatives">Other plausible sets, the best first.</param>
internal readonly record struct AutoFigures(double? Score, IReadOnlyList<(int[] Members, double Score)> Alternatives);

/// <summary>
/// The group that the seeds most likely belong to, with nothing to tune.
/// <para>Objective: the set with the best <see cref="Candidate.Score"/> among those that a two-block model settles on from starts of many sizes
/// (<see cref="CandidateFinder"/>). Weights may mark the groups or be mere noise, so a weighted graph is searched with and without them.</para>
/// <para>Guarantees: the set holds the seeds, and every member reaches one inside it. Scaling all weights changes nothing.</para>
/// <para>Cost: one personalised PageRank, then up to two million steps; far fewer when one group is plain to see.</para>
/// </summary>
internal sealed class AutoSearch
{
    private const int MostAlternatives = 4;

    // A set adds nothing beside a better one unless it is of another scale, or mostly elsewhere.
    private const double ScaleRatio = 1.7;
    private const double MostOverlap = 0.3;

    private readonly (Vicinity Vicinity, CandidateFinder CandidateFinder)[] _passes =
        [.. new[] { Weighting.Tempered, Weighting.Ignored }.Select(weighting => new Vicinity(weighting))
            .Select(vicinity => (vicinity, new CandidateFinder(vicinity)))];

    public async ValueTask<Found<AutoFigures>> RunAsync(Search search)
    {
        List<Candidate> found = [];
        for (int pass = 0; pass == 0 || (pass == 1 && search.Graph.Weighted && !search.Effort.Exhausted); pass++)
        {
            await _passes[pass].Vicinity.StartAsync(search);
            await _passes[pass].CandidateFinder.FindAsync();
            found.AddRange(_passes[pass].CandidateFinder.Found);
        }

        List<Candidate> scales = ChooseScales(found, search);
        int[] members = scales.Count > 0 ? scales[0].Members : Neighbourhood(_passes[0].Vicinity);
        return new(
            members.Length > search.MaxSize ? await TrimAsync(members, search) : members,
            members.Length > search.MaxSize || search.Effort.Exhausted ? Ending.LimitReached : Ending.Complete,
            new(scales.Count > 0 ? scales[0].Score : null, [.. scales.Skip(1).Select(other => (other.Members, other.Score))]));
    }

    private static List<Candidate> ChooseScales(List<Candidate> found, Search search)
    {
        List<Candidate> scales = [];
        foreach (Candidate candidate in found.Where(set => set.Members.Length > search.Seeds.Length).OrderByDescending(set => set.Score))
        {
            if (scales.Count == 0 || (scales.Count <= MostAlternatives && candidate.IsPlausible
                && candidate.Members.Length <= search.MaxSize && scales.TrueForAll(better => Differs(better.Members, candidate.Members))))
            {
                scales.Add(candidate);
            }
        }

        return scales;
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
        PriorityQueue<int, (double, uint)> waiting = new(search.Seeds.Select(seed => (Array.BinarySearch(group, seed), (double.NegativeInfinity, 0u))));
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
                if (Array.BinarySearch(group, row[i]) is >= 0 and int other && !taken[other])
                {
                    links[other] += search.Graph.Weighted ? search.Graph.Weights(group[next])[i] : 1;
                    waiting.Enqueue(other, (-links[other], search.TieBreak(row[i])));
                }
            }

            search.Effort.Spend((long)Effort.StepsPerVertex * row.Length);
        }

        return [.. members.Order()];
    }
}
