# AWS's limits, held against the real manifest at the longest names. What grows with routes or functions must fit twice.

mock_provider "aws" {
  source = "./tests/mocks"
}

# An ARN as long as a real one gets.
override_resource {
  target = aws_secretsmanager_secret.this
  values = { arn = "arn:aws:secretsmanager:ap-southeast-1:123456789012:secret:twelveletter/RATECARD_GOOGLE_ROUTES_KEY-20260101000000000000000001-AbCdEf" }
}

variables {
  region           = "ap-southeast-1"
  name             = "twelveletter"
  quote_keys       = ["0123456789abcdef0123456789abcdef"]
  redis_auth_token = "redispassword0123456789012345678"
}

run "with_every_setting_given" {
  variables {
    jwt = merge({ jwks_url = format("https://%056d", 0) }, {
      for name in ["issuer", "audience", "tenant", "scope_claim", "scope_prefix", "audience_claim"] : name => format("%064d", 0)
    })
    settings = { for name in toset(flatten(values(jsondecode(file("../functions.json")))[*].settings)) :
      name => format("%040d", 0) if !endswith(name, "_KEY")
    }
    secret_settings = { for name in toset(flatten(values(jsondecode(file("../functions.json")))[*].settings)) :
      name => "secret" if endswith(name, "_KEY")
    }
  }

  assert {
    condition     = 2 * length(aws_apigatewayv2_route.this) <= 300
    error_message = "An HTTP API takes 300 routes, and as many integrations."
  }
  assert {
    condition     = alltrue([for f in aws_lambda_function.this : length(jsonencode(f.environment[0].variables)) + 1536 <= 4096])
    error_message = "A function's environment takes 4 KB, as JSON. 1.5 KB must be left for OTEL_* settings and longer values."
  }
  assert {
    condition     = alltrue([for p in aws_iam_role_policy.runtime : 2 * length(p.policy) <= 10240])
    error_message = "A role's inline policies take 10,240 characters."
  }
  # A function, its queue and its schedule have shorter names than its roles, and no shorter limits.
  assert {
    condition     = alltrue([for role in concat(values(aws_iam_role.runtime), values(aws_iam_role.invoker)) : length(role.name) <= 64])
    error_message = "A role's name takes 64 characters."
  }
}
