namespace Coterie.Client.Grains;

/// <summary>For calls that only spare the cluster work, and that a silo of an earlier release does not know.</summary>
internal static class NewerCalls
{
    /// <summary>Passes on a refusal. After any other failure the caller goes on as it would without the call.</summary>
    public static async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception error) when (error is not CoterieException)
        {
            // If the cluster is in trouble, the call that follows finds that out.
        }
    }
}
