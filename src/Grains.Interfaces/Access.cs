namespace Coterie.Grains.Interfaces;

/// <summary>The <see cref="KeyRole"/> that a call needs. The first three have been released, so the order means nothing.</summary>
public enum Access
{
    None,
    Read,
    Write,
    Analyse,
    Admin,
}

/// <summary>Opens a grain method to clients of a gateway whose key allows this much. A method without it is for silos only.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute(Access access) : Attribute
{
    /// <summary>The entry of Orleans's request context that holds a client's key.</summary>
    public const string KeyEntry = "coterie.key";

    public Access Access => access;

    /// <summary>Whether each call gets an audit line. A refusal always gets one, and so does a write that fails.</summary>
    public bool Audited { get; set; } = access > Access.Read;
}
