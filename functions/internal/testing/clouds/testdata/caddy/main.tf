# A root around the two modules that make Caddy's configuration. The test puts it beside a copy of them.

module "manifest" {
  source = "./modules/manifest"

  file            = "functions.json"
  jwt             = { issuer = "test", audience = "test", jwks_url = "https://example.com/keys" }
  quote_keys      = ["0123456789abcdef0123456789abcdef"]
  settings        = {}
  secret_settings = {}
  redis_secrets   = {}
  memory_mb       = 256
}

module "caddy" {
  source = "./gcp/modules/caddy"

  rules    = module.manifest.rules
  fallback = module.manifest.fallback
  urls     = { for name, f in module.manifest.functions : name => "https://${name}.example.com" if length(f.routes) > 0 }
}

output "config" {
  value = module.caddy.config
}
