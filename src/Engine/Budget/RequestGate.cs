using Microsoft.Extensions.Logging;

namespace Coterie.Engine.Budget;

/// <summary>What a call does, as far as its memory is concerned.</summary>
public enum RequestKind
{
    /// <summary>It reads nothing for a caller, or has a reservation of its own.</summary>
    Other,
    Page,
    Picture,
    Search,
    Comparison,
}

/// <summary>
/// Gives each call that reads for a caller a <see cref="Reservation.Current"/>, and lets only a few pages be made at once.
/// In any call, it turns a lack of memory into a refusal.
/// </summary>
public sealed class RequestGate(MemoryBudget budget, EngineSettings settings, ILogger logger) : IDisposable
{
    // A page may wait for the store, so there are more of them than threads.
    private readonly SemaphoreSlim _pages = new(2 * settings.ThreadCount);

    /// <param name="name">Names the call in the log.</param>
    public async Task RunAsync(RequestKind kind, string name, Func<Task> call)
    {
        if (kind == RequestKind.Page && !await _pages.WaitAsync(AdmissionPolicy.Page.Patience))
        {
            throw new CoterieException(ErrorCodes.Busy, "Too many long answers are being read; try again shortly.");
        }

        using Reservation? memory = kind switch
        {
            RequestKind.Page => budget.Open("A page of the answer", AdmissionPolicy.Page),
            RequestKind.Picture => budget.Open("The picture", AdmissionPolicy.Page),
            RequestKind.Search => budget.Open("The search", AdmissionPolicy.Search),
            RequestKind.Comparison => budget.Open("The comparison", AdmissionPolicy.Page),
            _ => null,
        };
        Reservation.Current = memory;
        try
        {
            await call();
        }
        catch (Exception error) when (error.IsOutOfMemory())
        {
            throw logger.RanOutOfMemory(error, name);
        }
        finally
        {
            if (kind == RequestKind.Page)
            {
                _pages.Release();
            }
        }
    }

    /// <summary>Runs a call on the thread pool, and returns its answer.</summary>
    public async Task<T> RunInPoolAsync<T>(RequestKind kind, Func<Task<T>> call)
    {
        T answer = default!;
        await Task.Run(() => RunAsync(kind, kind.ToString(), KeepAnswerAsync));
        return answer;

        async Task KeepAnswerAsync()
        {
            answer = await call();
        }
    }

    public void Dispose() => _pages.Dispose();
}
