namespace Coterie.Contracts.Calls;

public static class BackgroundTasks
{
    /// <summary>For a task that nobody awaits, and whose failure does not matter or shows elsewhere.</summary>
    public static void Forget(this Task task) => task.ContinueWith(
        failed => _ = failed.Exception,
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously,
        TaskScheduler.Default);
}
