using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping;

internal static class Covers
{
    /// <summary>
    /// Makes a job's answer of groups that every worker has. Groups that happen to be a partition get their modularity,
    /// and a graph without edges falls into singletons, as by every method.
    /// </summary>
    public static Cover Complete(JobContext job, Group[] groups)
    {
        IGraphView stored = job.Host.OpenGraph();
        int vertices = stored.VertexCount;
        if (stored.EdgeCount == 0)
        {
            return Cover.Of(vertices, Enumerable.Range(0, vertices).Select(vertex => new Group([vertex])));
        }

        bool isPartition = groups.Sum(group => (long)group.Members.Length) == vertices
            && groups.SelectMany(group => group.Members).Distinct().Count() == vertices;
        if (!isPartition)
        {
            return Cover.Of(vertices, groups);
        }

        int[] labels = new int[vertices];
        foreach ((int label, Group group) in groups.Index())
        {
            Array.ForEach(group.Members, member => labels[member] = label);
        }

        LevelFigures figures = Aggregation.Once(job, LevelGraph.Load(job), labels, groups.Length).Measure();
        return Cover.Of(vertices, groups, figures.Inside, figures.Expected);
    }

    /// <summary>
    /// The communities of two or more, each with its members' strengths, or else with the chance that their one
    /// strength stands for.
    /// </summary>
    public static Group[] Columns(Affiliations model, bool withStrengths)
    {
        Group[] groups = Array.ConvertAll(model.Sizes, size => new Group(new int[size], new double[size]));
        int[] filled = new int[groups.Length];
        for (int vertex = 0; vertex < model.Vertices; vertex++)
        {
            foreach ((int community, float strength) in model[vertex])
            {
                // Rounded up, so that no member shows a strength under the threshold.
                groups[community].Strengths![filled[community]] = Math.Ceiling(strength * 1e6) / 1e6;
                groups[community].Members[filled[community]++] = vertex;
            }
        }

        return [.. groups.Where(group => group.Members.Length > 1)
            .Select(group => withStrengths ? group : WithProbability(group))];

        static Group WithProbability(Group group) =>
            new(group.Members, Probability: Math.Round(1 - Math.Exp(-Math.Pow(group.Strengths![0], 2)), 6));
    }
}
