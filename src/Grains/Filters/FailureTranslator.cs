using Coterie.Contracts.Errors;
using Coterie.Engine.Storage;
using Orleans.Storage;

namespace Coterie.Grains.Filters;

/// <summary>
/// A failure that may pass is a <see cref="TransientException"/> in the engine, and an <see cref="OrleansException"/> on the wire,
/// where clients and silos of every release know it. This turns each into the other at the edge of a grain.
/// </summary>
internal sealed class FailureTranslator : IIncomingGrainCallFilter, IOutgoingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context) => IsOurs(context) ? AnswerAsync(context) : context.Invoke();

    public Task Invoke(IOutgoingGrainCallContext context) => IsOurs(context) ? CallAsync(context) : context.Invoke();

    private static bool IsOurs(IGrainCallContext context)
    {
        System.Reflection.Assembly? assembly = context.InterfaceMethod.DeclaringType?.Assembly;
        return assembly == typeof(IGraphGrain).Assembly || assembly == typeof(FailureTranslator).Assembly;
    }

    private static async Task AnswerAsync(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (StaleRecordException error)
        {
            // Another activation has written the record, and this kind of exception makes Orleans end this one.
            throw new InconsistentStateException(error.Message);
        }
        catch (TransientException error)
        {
            throw new OrleansException(error.Message);
        }
    }

    private static async Task CallAsync(IOutgoingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (OrleansException error)
        {
            throw new TransientException(error.Message, error);
        }
    }
}
