using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Options;
using Coterie.Engine.Describing;
using Coterie.Engine.Graphs;
using Coterie.Engine.Methods;

namespace Coterie.Engine.Workers;

/// <summary>What the leader does after any method's kernel, if the job asks for descriptions.</summary>
internal static class DescribingStep
{
    /// <summary>Empty if the job asks for a level that it does not have, which reading its result explains.</summary>
    public static Descriptions[] Run(JobMethod method, JobContext job, Grouping grouping, Func<AttributeReader> openAttributes)
    {
        int level = method.Level ?? grouping.ChosenLevel;
        DescribingRules rules = DescribingInputs.RulesOf(method);
        job.Host.Report("describing", 1);
        try
        {
            return level < grouping.Figures.Count ? Describer.Run(job, grouping, level, Load(openAttributes(), job), rules) : [];
        }
        catch (JobRefusedException refusal)
        {
            throw JobKernels.Explain(refusal);
        }
    }

    private static VertexValues Load(AttributeReader attributes, JobContext job)
    {
        VertexValues values = DescribingInputs.StartValues(attributes);
        while (attributes.Columns.Length > 0 && values.Vertices < attributes.VertexCount)
        {
            int end = Math.Min(attributes.VertexCount, values.Vertices + DescribingInputs.VerticesAtOnce);
            job.Await(attributes.LoadAsync(values.Vertices, end));
            DescribingInputs.AddVertices(values, attributes, end);
            job.Cancellation.ThrowIfCancellationRequested();
            if (!job.TryReserve(values.Bytes))
            {
                throw new JobRefusedException(
                    $"The attributes do not fit the limit --job-memory of {Quantities.FormatBytes(job.MemoryLimit)}, " +
                    "and --describe needs them.",
                    overLimit: true);
            }
        }

        return values;
    }
}
