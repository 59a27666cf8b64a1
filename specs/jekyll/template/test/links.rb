# Builds the site, and fails if a page links to a file of the site that is not there.
require "jekyll"
require "tmpdir"

Dir.mktmpdir do |built|
  settings = { "destination" => built, "baseurl" => "", "quiet" => true }
  Jekyll::Site.new(Jekyll.configuration(settings)).process

  pages = Dir.glob("**/*.html", base: built)
  abort "The site has no front page." unless pages.include?("index.html")

  broken = pages.flat_map do |page|
    html = File.read(File.join(built, page), encoding: "UTF-8")
    links = html.scan(/\s(?:href|src)="([^"#?]+)/).flatten.grep_v(%r{\A([a-z]+:|//)}i)
    links.filter_map do |link|
      path = File.absolute_path(Jekyll::URL.unescape_path(link), File.dirname("/#{page}"))
      found = ["", "/index.html"].any? { |rest| File.file?(built + path + rest) }
      "#{page}: broken link to #{link}" unless found
    end
  end

  abort broken.join("\n") unless broken.empty?
  puts "No broken links in #{pages.size} pages."
end
