namespace Coterie.Contracts.Errors;

/// <summary>Something that a call needed has gone away, such as a silo or an attempt at a job. Starting again may help.</summary>
public class TransientException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether a call that failed so may succeed if it is repeated.</summary>
    public static bool Covers(Exception error) => error is TransientException or TimeoutException;
}
