namespace BuildingControl.Core.Settings;

/// <summary>One mistake in settings or in a step.</summary>
/// <param name="Field">The field, as the API and scenarios spell it.</param>
/// <param name="Description">What is wrong and what is allowed, worded to follow the field's name.</param>
internal readonly record struct Violation(string Field, string Description)
{
    /// <summary>Adds to a list that is made only for the first violation, so a sound step allocates nothing.</summary>
    public static void AddTo(ref List<Violation>? violations, string field, string description)
    {
        violations ??= [];
        violations.Add(new Violation(field, description));
    }

    public override string ToString() => $"{Field} {Description}";
}
