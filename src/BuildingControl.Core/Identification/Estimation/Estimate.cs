namespace BuildingControl.Core.Identification.Estimation;

/// <summary>One regression of a model.</summary>
/// <param name="Name">What it predicts: <c>zone</c>, <c>water</c> or <c>emitter</c>.</param>
/// <param name="Terms">The regressors, for a reader.</param>
/// <param name="Parameters">One for each term, in SI units and °C.</param>
/// <param name="Information">
/// The estimator's factored information matrix, so that learning goes on where it stopped.
/// </param>
internal sealed record Estimate(string Name, IReadOnlyList<string> Terms, double[] Parameters, double[] Information);
