namespace Coterie.Engine.Threads;

/// <summary>The pool would take long to notice that some work keeps its threads, and meanwhile nothing else would run.</summary>
internal static class PoolThreads
{
    private static readonly Lock Changing = new();

    /// <param name="count">Negative to take them away again.</param>
    public static void Add(int count)
    {
        lock (Changing)
        {
            ThreadPool.GetMinThreads(out int workers, out int ports);
            ThreadPool.SetMinThreads(workers + count, ports);
        }
    }
}
