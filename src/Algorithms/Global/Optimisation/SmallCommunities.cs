using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>
/// Does away with the communities below the least size. Each joins the neighbour with which the objective loses least, among those that
/// have room for it, until it is large enough. If no neighbour is left, its members are unassigned.
/// </summary>
internal static class SmallCommunities
{
    /// <summary>Returns labels in the order of their first vertices, or <see cref="Labels.None"/>.</summary>
    /// <param name="labels">Numbered in the order of their first vertices.</param>
    public static int[] Join(JobContext job, LevelGraph graph, int[] labels, PartitionRules rules, double resolution)
    {
        int minSize = rules.MinSize!.Value;
        if (graph.VertexCount < minSize && graph.VertexCount > 0)
        {
            string reason = $"--min-size {minSize} cannot be met: the graph has only {graph.VertexCount:N0} vertices.";
            throw new JobRefusedException(reason, overLimit: false);
        }

        LevelGraph coarse = Aggregation.Once(job, graph, labels, Labels.Count(labels));
        int[] joined = Labels.Singletons(coarse.VertexCount);
        while (true)
        {
            int[] groups = Unite(coarse.Sizes, ChooseNeighbours(job, coarse, rules, resolution), rules);
            int count = Labels.Renumber(groups);
            if (count == coarse.VertexCount)
            {
                break;
            }

            joined = Labels.Compose(joined, groups);
            coarse = Aggregation.Once(job, coarse, groups, count);
        }

        labels = Labels.Compose(labels, joined);
        return Unassigned.TakeOut([labels], Array.ConvertAll(labels, label => coarse.Sizes[label] < minSize ? Labels.None : label))[0];
    }

    /// <summary>For each community that is too small, its best neighbour with room. Otherwise <see cref="Labels.None"/>.</summary>
    private static int[] ChooseNeighbours(JobContext job, LevelGraph coarse, PartitionRules rules, double resolution)
    {
        JoiningGain gainOf = rules.GoalAt(resolution).GainsOfJoining(job, coarse);
        int[] own = new int[coarse.Rows.End - coarse.Rows.First];
        for (int community = coarse.Rows.First; community < coarse.Rows.End; community++)
        {
            Row row = coarse.Rows[community];
            int best = Labels.None;
            double bestGain = double.NegativeInfinity;
            for (int place = 0; place < row.Length && coarse.Sizes[community] < rules.MinSize; place++)
            {
                int other = row.Targets[place];
                double gain = gainOf(community, other, row.WeightAt(place));
                bool hasRoom = !(coarse.Sizes[community] + coarse.Sizes[other] > rules.MaxSize);
                if (hasRoom && (gain > bestGain || (gain == bestGain && other < best)))
                {
                    best = other;
                    bestGain = gain;
                }
            }

            own[community - coarse.Rows.First] = best;
        }

        return job.Team.Gather(own);
    }

    /// <summary>Grants the wishes that still hold, those of the smallest first. One that others have joined has to choose again.</summary>
    private static int[] Unite(long[] sizesBefore, int[] wishes, PartitionRules rules)
    {
        long[] sizes = [.. sizesBefore];
        int[] groups = Labels.Singletons(wishes.Length);
        IEnumerable<int> wishing = Enumerable.Range(0, wishes.Length).Where(community => wishes[community] != Labels.None);
        foreach (int community in wishing.OrderBy(community => sizesBefore[community]))
        {
            int target = groups[wishes[community]];
            if (sizes[community] == sizesBefore[community] && !(sizes[community] + sizes[target] > rules.MaxSize))
            {
                groups[community] = target;
                sizes[target] += sizes[community];
            }
        }

        return groups;
    }
}
