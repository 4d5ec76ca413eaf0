using Coterie.Grains.Pictures;
using Microsoft.Extensions.Logging;

namespace Coterie.Grains.Budget;

/// <summary>
/// Gives each grain call that reads for a caller a <see cref="Reservation.Current"/>, and lets only a few pages be made at once.
/// In any call, it turns a lack of memory into a refusal.
/// </summary>
internal sealed class MemoryGuard(MemoryBudget budget, EngineSettings settings, ILogger<MemoryGuard> logger) : IIncomingGrainCallFilter, IDisposable
{
    // A page may wait for the store, so there are more of them than threads.
    private readonly SemaphoreSlim _pages = new(2 * settings.ThreadCount);

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        Type? contract = context.InterfaceMethod.DeclaringType;
        bool isPage = contract == typeof(IContentGrain) || (contract == typeof(IJobGrain) && context.Request.GetArgumentCount() > 0
            && (context.Request.GetArgument(0) is ResultOptions || context.MethodName == nameof(IJobGrain.ReadDendrogramAsync)));
        string? work = isPage ? "A page of the answer"
            : contract == typeof(IPictureGrain) ? "The picture"
            : contract == typeof(ISearchGrain) ? "The search"
            : null;
        if (isPage && !await _pages.WaitAsync(Terms.Page.Patience))
        {
            throw new CoterieException(ErrorCodes.Busy, "Too many long answers are being read; try again shortly.");
        }

        using Reservation? memory = work is null ? null : budget.Open(work, contract == typeof(ISearchGrain) ? Terms.Search : Terms.Page);
        Reservation.Current = memory;
        try
        {
            await context.Invoke();
        }
        catch (Exception error) when (error.IsOutOfMemory())
        {
            throw logger.RanOutOfMemory(error, $"{contract?.Name}.{context.MethodName}");
        }
        finally
        {
            if (isPage)
            {
                _pages.Release();
            }
        }
    }

    public void Dispose() => _pages.Dispose();
}
