using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Graphs;
using Coterie.Engine.Results;

namespace Coterie.Engine.Workers;

/// <summary>What the leader does after any method's kernel, while it still has the graph.</summary>
internal static class AnnotatingStep
{
    public static Annotations Run(JobMethod method, JobContext job, Grouping grouping, Func<AttributeReader> openAttributes)
    {
        ResultWeights weights = ResultWeights.Measure(grouping, job.Host.OpenGraph, job.Threads);
        return new(weights, method.WillDescribe() ? DescribingStep.Run(method, job, grouping, openAttributes) : []);
    }
}
