using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Options;
using Coterie.Engine.Graphs;
using Coterie.Engine.Methods;

namespace Coterie.Engine.Workers;

/// <summary>What the leader does after any method's kernel, if the job asks for descriptions.</summary>
internal static class DescribingStep
{
    private const int VerticesAtOnce = 4096;

    // Longer text is prose and no key, and a page of keys must fit a message.
    private const int LongestKey = 1024;

    /// <summary>Empty if the job asks for a level that it does not have, which reading its result explains.</summary>
    public static Descriptions[] Run(JobMethod method, JobContext job, Grouping grouping, Func<AttributeReader> openAttributes)
    {
        int level = method.Level ?? grouping.ChosenLevel;
        DescribingRules rules = new(
            Enum.Parse<Centrality>(method.Centrality, ignoreCase: true),
            method.CentralityGap,
            method.MinShare,
            method.MaxDeviation,
            method.CentralitySamples);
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
        VertexValues values = new(
            [.. attributes.Columns.Select(column => new AttributeDefinition(column.Name, column.Type == AttributeType.Terms))]);
        for (int first = 0; attributes.Columns.Length > 0 && first < attributes.VertexCount; first += VerticesAtOnce)
        {
            int end = Math.Min(attributes.VertexCount, first + VerticesAtOnce);
            job.Await(attributes.LoadAsync(first, end));
            for (int vertex = first; vertex < end; vertex++)
            {
                foreach ((int attribute, object value) in attributes[vertex])
                {
                    Add(values, attribute, value);
                }

                values.EndVertex();
            }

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

    private static void Add(VertexValues values, int attribute, object value)
    {
        if (value is double number)
        {
            values.Add(attribute, number);
            return;
        }

        foreach (string text in (value as string[] ?? [(string)value]).Where(text => text.Length <= LongestKey))
        {
            values.Add(attribute, text);
        }
    }
}
