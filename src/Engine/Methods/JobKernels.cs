using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Methods;

/// <param name="Resolution">That at which modularity is reported.</param>
internal sealed record JobOutcome(Grouping Grouping, JobDetails Details, double Resolution = 1);

internal interface IJobKernel
{
    JobOutcome? Run(JobMethod method, JobContext job);

    long EstimateMemory(JobMethod method, JobSize size);
}

/// <summary>
/// Registers a job method, by being derived from: its options go to its kernel, and the kernel's figures become its
/// details.
/// </summary>
internal abstract class JobKernel<TMethod> : IJobKernel
    where TMethod : JobMethod
{
    JobOutcome? IJobKernel.Run(JobMethod method, JobContext job) => Run((TMethod)method, job);

    long IJobKernel.EstimateMemory(JobMethod method, JobSize size) => EstimateMemory((TMethod)method, size);

    /// <summary>Only the leader is sure to get the outcome.</summary>
    protected abstract JobOutcome? Run(TMethod method, JobContext job);

    /// <summary>The bytes that one worker needs.</summary>
    protected abstract long EstimateMemory(TMethod method, JobSize size);
}

internal static class JobKernels
{
    private static readonly Dictionary<Type, IJobKernel> ByMethod = typeof(IJobKernel).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IJobKernel)))
        .ToDictionary(type => type.BaseType!.GenericTypeArguments[0], type => (IJobKernel)Activator.CreateInstance(type)!);

    /// <exception cref="CoterieException">The graph is past one of the method's limits, or does not suit its options.</exception>
    public static JobOutcome? Run(JobMethod method, JobContext job)
    {
        try
        {
            return ByMethod[method.GetType()].Run(method, job);
        }
        catch (JobRefusedException refusal)
        {
            throw Explain(refusal);
        }
    }

    public static bool IsRegistered(Type method) => ByMethod.ContainsKey(method);

    public static long EstimateMemory(JobMethod method, JobSize size) => ByMethod[method.GetType()].EstimateMemory(method, size);

    public static CoterieException Explain(JobRefusedException refusal) =>
        new(refusal.OverLimit ? ErrorCodes.LimitExceeded : ErrorCodes.InvalidOption, refusal.Message);
}
