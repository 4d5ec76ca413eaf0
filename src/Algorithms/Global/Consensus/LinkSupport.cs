using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Consensus;

/// <summary>
/// How clearly each vertex's own edges bear its community out. Runs cannot show that: all of them put a vertex with two links to
/// one community and two to another into the same one, the smaller.
/// </summary>
internal static class LinkSupport
{
    /// <summary>The vertex's links to its community over twice those to any other, and at most 1. A tie gives a half.</summary>
    public static float[] Measure(JobContext job, LevelGraph graph, int[] labels)
    {
        int[] communities = Unassigned.MakeAlone(labels, out int count);
        LabelWeights[] linksOfThreads = new LevelScratch(job.Threads.Count).LabelWeightsOfThreads(count);
        long[] sizes = Labels.Sizes(communities, count);
        float[] own = new float[graph.Rows.End - graph.Rows.First];
        Chunks chunks = Chunks.Of(graph.Rows.First, graph.Rows.End, job.Threads);
        job.Threads.For(chunks.Count, (thread, chunk) =>
        {
            for (int vertex = chunks[chunk].First; vertex < chunks[chunk].End; vertex++)
            {
                bool isAlone = sizes[communities[vertex]] == 1;
                own[vertex - graph.Rows.First] = isAlone ? 1 : Support(graph.Rows[vertex], communities, vertex, linksOfThreads[thread]);
            }
        });
        return job.Team.Gather(own);
    }

    private static float Support(Row row, int[] communities, int vertex, LabelWeights links)
    {
        links.Add(row, communities);
        long toOwn = links[communities[vertex]];
        long toRival = 0;
        for (int place = 0; place < links.Count; place++)
        {
            (int label, long sum) = links.Take(place);
            toRival = label == communities[vertex] ? toRival : Math.Max(toRival, sum);
        }

        links.Reset();
        return toRival == 0 ? 1 : (float)Math.Min(1, toOwn / (2.0 * toRival));
    }
}
