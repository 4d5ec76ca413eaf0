namespace Coterie;

/// <summary>
/// The <see cref="Exception.InnerException"/> of a <see cref="CoterieException"/> when no connection to a server could be made.
/// The request has not been sent.
/// </summary>
public sealed class NoServerException(Exception cause) : Exception("No connection to the server could be made.", cause);
